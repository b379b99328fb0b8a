[assembly: AssemblyFixture(typeof(Chromium))]

namespace BsnCloud.Browser.Tests.Support;

/// <summary>One browser for all tests: BSN_CHROMIUM, else one on the PATH, else Playwright's own.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private const string Missing = "There is no Chromium: install it, name it in BSN_CHROMIUM, or run playwright.ps1 install chromium.";

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    private IPlaywright? playwright;
    private IBrowser? browser;

    public async ValueTask InitializeAsync()
    {
        SetDefaultExpectTimeout(Screen.PatienceMs);
        playwright = await Playwright.CreateAsync();
        var path = FindExecutable(playwright);
        if (path is not null)
        {
            browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = path });
        }
    }

    /// <summary>Skips the test when there is no browser, but fails it when CI is set.</summary>
    public IBrowser Require()
    {
        if (browser is null)
        {
            var isCi = !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI"));
            Assert.False(isCi, Missing);
            Assert.Skip(Missing);
        }

        return browser;
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
        {
            await browser.DisposeAsync();
        }

        playwright?.Dispose();
    }

    private static string? FindExecutable(IPlaywright playwright)
    {
        var named = Environment.GetEnvironmentVariable("BSN_CHROMIUM");
        if (!string.IsNullOrEmpty(named))
        {
            return named;
        }

        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var onPath = Names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name)));
        return onPath.Append(playwright.Chromium.ExecutablePath).FirstOrDefault(File.Exists);
    }
}
