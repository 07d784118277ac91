using System.Xml.Linq;
using SkiaSharp;

namespace Radio.Reports.Tests;

public class TextSafetyTests
{
    private const string Markup = "</text><script>alert(\"1\")</script>&";

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("a,\"b\"\n=c", "\"a,\"\"b\"\"\n=c\"")]
    [InlineData("a;=b", "\"a;=b\"")]
    public void FormulasInACsvStayTextAndNumbersStayNumbers(string label, string cell) =>
        Assert.Equal(
            $"label,x,y\r\n{cell},-1.5,\r\n",
            Csv.Table(
                ["label", "x", "y"],
                [
                    [label, -1.5, null],
                ]
            )
        );

    [Fact]
    public void MarkupInAPageStaysText()
    {
        string page = new HtmlPage(Markup)
            .Heading(Markup)
            .Paragraph(Markup)
            .Warning(Markup)
            .Code(Markup)
            .Table(
                [Markup],
                [
                    [Markup],
                ]
            )
            .Figure(new CurvePlot("x", "y"), Markup)
            .Download(Markup, "text/csv", Markup)
            .ToString();

        Assert.DoesNotContain("<script", page);
        Assert.DoesNotContain("alert(\"", page);
        Assert.Contains("&lt;script&gt;", page);
    }

    [Fact]
    public void MarkupInAPlotStaysText()
    {
        XDocument svg = XDocument.Parse(
            new CurvePlot("x", "y") { Title = Markup + "\u0001\uD800" }
                .Add(Markup, [new(1, 1)])
                .ToSvg()
        );

        Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName == "script");
        Assert.Equal(
            2,
            svg.Descendants().Count(element => element.Name.LocalName == "text" && element.Value.Contains(Markup))
        );
    }

    [Fact]
    public void TextIsDrawnInTheBuiltInFont()
    {
        int Ink(string label)
        {
            using SKBitmap image = SKBitmap.Decode(new CurvePlot(label, "y").ToPng());
            return image.Pixels.Count(pixel => pixel.Red < 128);
        }

        Assert.InRange(Ink("WWWWWWWWWW") - Ink(".........."), 1000, 5000);
        Assert.Contains(PlotFont.Name, new CurvePlot("x", "y").ToSvg());
    }
}
