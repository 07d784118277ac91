using System.Net;
using System.Text;

namespace Radio.Reports;

/// <summary>Builds one HTML page that needs no other file and runs no script. Every string given to it is text, never markup.</summary>
internal sealed class HtmlPage(string title)
{
    private const string Style = """
        body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff;
          max-width: 62rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
        h1 { font-size: 1.6rem; } h2 { font-size: 1.2rem; margin-top: 2rem; } h3 { font-size: 1rem; }
        table { border-collapse: collapse; margin: 1rem 0; font-variant-numeric: tabular-nums;
          display: block; overflow-x: auto; overflow-wrap: normal; }
        th, td { text-align: left; vertical-align: top; padding: .25rem 1.2rem .25rem 0; border-bottom: 1px solid #ddd; }
        th { border-bottom-color: #555; }
        figure { margin: 1rem 0; } img { max-width: 100%; height: auto; } figcaption { color: #555; font-size: .9rem; }
        pre { background: #f4f4f4; padding: .8rem; overflow-x: auto; }
        .warning { background: #fff4e0; border-left: 4px solid #d55e00; padding: .4rem .8rem; }
        """;

    private readonly StringBuilder body = new();

    public HtmlPage Heading(string text) => Add(Element("h2", text));

    public HtmlPage Subheading(string text) => Add(Element("h3", text));

    public HtmlPage Paragraph(string text) => Add(Element("p", text));

    public HtmlPage Warning(string text) => Add($"<p class=\"warning\">{Encode(text)}</p>");

    public HtmlPage Code(string text) => Add(Element("pre", text));

    public HtmlPage Table(IEnumerable<string> headers, IEnumerable<IEnumerable<string>> rows) =>
        Add(
            $"<table><thead>{Row("th", headers)}</thead><tbody>\n{string.Concat(rows.Select(row => Row("td", row)))}</tbody></table>"
        );

    /// <summary>Embeds a plot as an image, which keeps the element names of several SVG files apart.</summary>
    public HtmlPage Figure(CurvePlot plot, string caption)
    {
        string image =
            $"<img alt=\"{Encode(caption)}\" src=\"{DataUri("image/svg+xml", Encoding.UTF8.GetBytes(plot.ToSvg()))}\">";
        return Add($"<figure>{image}{Element("figcaption", caption)}</figure>");
    }

    /// <summary>A link that saves text held in the page as a file.</summary>
    public HtmlPage Download(string fileName, string mediaType, string content) =>
        Download(fileName, mediaType, Encoding.UTF8.GetBytes(content));

    public HtmlPage Download(string fileName, string mediaType, byte[] content) =>
        Add(
            $"<p><a download=\"{Encode(fileName)}\" href=\"{DataUri(mediaType, content)}\">Save {Encode(fileName)}</a></p>"
        );

    public override string ToString() =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <link rel="icon" href="data:,">
            {Element("title", title)}
            <style>
            {Style}
            </style>
            </head>
            <body>
            {Element("h1", title)}
            {body}</body>
            </html>

            """;

    private static string Encode(string text) => WebUtility.HtmlEncode(text);

    private static string Element(string tag, string text) => $"<{tag}>{Encode(text)}</{tag}>";

    private static string Row(string tag, IEnumerable<string> cells) =>
        $"<tr>{string.Concat(cells.Select(cell => Element(tag, cell)))}</tr>\n";

    private static string DataUri(string mediaType, byte[] content) =>
        $"data:{Encode(mediaType)};base64,{Convert.ToBase64String(content)}";

    private HtmlPage Add(string markup)
    {
        body.Append(markup).Append('\n');
        return this;
    }
}
