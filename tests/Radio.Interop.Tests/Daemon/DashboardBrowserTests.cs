using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Radio.Interop.Tests.Daemon;

public sealed class DashboardBrowserTests
{
    private const string Label = "=1+1 <img src=x onerror=\"console.error('markup ran')\"><b>bold</b>";
    private const string Token = "a-token-for-the-test";
    private static readonly int Patience = (int)Eventually.Patience.TotalMilliseconds;

    [SkippableFact]
    [Trait("Category", "Long")]
    public async Task AnExperimentRunsFromTheDashboardAndItsReportIsDownloaded()
    {
        string chromium = ChildProcess.Require("chromium");
        using var folder = new TempFolder();
        using ChildProcess daemon = ChildProcess.StartRadio(
            folder.Root,
            "daemon",
            "--http",
            "127.0.0.1:0",
            "--token",
            Token,
            "--json"
        );
        using var api = DaemonClient.Of(daemon);
        await using IBrowser browser = await LaunchAsync(chromium, folder);
        IPage page = (await browser.PagesAsync())[0];
        var errors = new ConcurrentQueue<string>();
        var requests = new ConcurrentQueue<string>();
        page.DefaultTimeout = page.DefaultNavigationTimeout = Patience;
        page.Console += (_, line) => errors.Enqueue($"{line.Message.Type}: {line.Message.Text}");
        page.PageError += (_, error) => errors.Enqueue(error.Message);
        page.Request += (_, sent) => requests.Enqueue(sent.Request.Url);
        await page.AuthenticateAsync(new() { Username = "anyone", Password = Token });
        await page.GoToAsync(api.Url);

        foreach (
            string drawn in (string[])
                [
                    "#spectrum .trace",
                    "#uniform image",
                    "#shaped image",
                    "#channel .trace",
                    "#amplitudes .bar",
                    "#amplitudes .trace",
                    "#frames td.good",
                ]
        )
        {
            await WaitUntilAsync(page, $"document.querySelector('{drawn}')");
        }

        Assert.Empty(await page.QuerySelectorAllAsync("#curves .point"));
        await FillAsync(page, ("label", Label), ("snr", "13:1:18"), ("frames", "200"));
        await page.ClickAsync("#experiment button");
        await WaitUntilAsync(
            page,
            "document.querySelectorAll('#curves .point').length === 12 && document.querySelector('#run-state').textContent === 'finished'"
        );

        Assert.Equal(
            Label,
            await page.EvaluateExpressionAsync<string>("document.querySelector('#run-title').textContent")
        );
        Assert.EndsWith(
            Label,
            await page.EvaluateExpressionAsync<string>("document.querySelector('#runs button').textContent")
        );
        Assert.Empty(await page.QuerySelectorAllAsync("main b, main img"));

        Assert.Contains(
            "awgn,cfo=20000",
            await page.EvaluateExpressionAsync<string>("document.querySelector('#run-link').textContent")
        );

        // At a phone's width, text that may break anywhere still gets room for words.
        await page.SetViewportAsync(new() { Width = 360, Height = 700 });
        const string Texts = "[...document.querySelectorAll('#link, #run-state, td:first-child')]";
        Assert.InRange(
            await page.EvaluateExpressionAsync<double>($"Math.min(...{Texts}.map(text => text.clientWidth))"),
            120,
            360
        );
        Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 0, 360);

        string report = await DownloadAsync(page, "#report", folder, "*-report.html");
        Assert.Contains("&lt;b&gt;bold", await File.ReadAllTextAsync(report));
        Assert.Contains(
            "'=1+1",
            await File.ReadAllTextAsync(await DownloadAsync(page, "#csv", folder, "*-points.csv"))
        );
        Assert.All(requests, url =>
            Assert.True(
                url.StartsWith(api.Url, StringComparison.Ordinal) || url.StartsWith("data:", StringComparison.Ordinal),
                url
            )
        );

        await page.GoToAsync(new Uri(report).AbsoluteUri);
        Assert.Contains(Label, await page.EvaluateExpressionAsync<string>("document.body.textContent"));
        Assert.Empty(errors);
    }

    private static Task<IBrowser> LaunchAsync(string chromium, TempFolder folder) =>
        Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = chromium,
                UserDataDir = folder.PathOf("profile"),
                Timeout = Patience,
                DefaultViewport = new() { Width = 1400, Height = 1000 },

                // Chromium refuses its sandbox to root.
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    .. Environment.IsPrivilegedProcess ? (string[])["--no-sandbox"] : [],
                ],
            }
        );

    // The page's content security policy forbids the eval that Puppeteer's own waits use.
    private static async Task WaitUntilAsync(IPage page, string condition)
    {
        for (
            long end = Environment.TickCount64 + Patience;
            !await page.EvaluateExpressionAsync<bool>($"Boolean({condition})");
            await Task.Delay(200)
        )
        {
            Assert.True(Environment.TickCount64 < end, $"Never saw {condition}.");
        }
    }

    private static async Task FillAsync(IPage page, params (string Name, string Text)[] fields)
    {
        foreach ((string name, string text) in fields)
        {
            await page.FocusAsync($"#experiment [name={name}]");
            await page.Keyboard.SendCharacterAsync(text);
        }
    }

    private static async Task<string> DownloadAsync(IPage page, string link, TempFolder folder, string pattern)
    {
        await page.Client.SendAsync(
            "Browser.setDownloadBehavior",
            new { behavior = "allow", downloadPath = folder.Root }
        );
        await page.ClickAsync(link);
        Eventually.True(
            () => Directory.GetFiles(folder.Root, pattern).Any(file => new FileInfo(file).Length > 0),
            $"the download of {pattern}",
            100
        );
        return Assert.Single(Directory.GetFiles(folder.Root, pattern));
    }
}
