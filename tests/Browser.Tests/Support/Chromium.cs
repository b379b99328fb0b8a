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
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var path = Environment.GetEnvironmentVariable("BSN_CHROMIUM") is { Length: > 0 } named
            ? named
            : Names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name)))
                .Append(playwright.Chromium.ExecutablePath)
                .FirstOrDefault(File.Exists);
        browser = path is null ? null : await playwright.Chromium.LaunchAsync(new() { ExecutablePath = path });
    }

    /// <summary>Skips the test when there is no browser, but fails it when CI is set.</summary>
    public IBrowser Require()
    {
        Assert.True(browser is not null || string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI")), Missing);
        Assert.SkipWhen(browser is null, Missing);
        return browser!;
    }

    public async ValueTask DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        playwright?.Dispose();
    }
}
