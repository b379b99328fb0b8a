using System.Net;
using System.Net.Http.Json;

namespace BsnCloud.Cli.Tests.Admin;

public class AdminCommandTests
{
    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task A_key_made_while_the_service_runs_is_printed_alone_and_works(Store store)
    {
        await using var service = await TestService.StartAsync(store);
        await service.Admin.AddSubjectAsync("a");
        var result = await Bsn.RunAsync(
            ["admin", "create-key", "--organization", TestService.Organization, "--role", "reader", .. service.StoreFlags()]);
        Assert.Matches(@"\Absn_\S+\r?\n\z", result.Output);
        using var reader = new ApiClient(service.Url, result.Output.Trim());
        await Eventually.TrueAsync(async () => (await reader.Http.GetAsync("/api/v1/subjects/a")).IsSuccessStatusCode);
        Assert.Contains(
            await service.Admin.ListAsync("audit"), entry => entry.Text("actor")!.StartsWith("bsn admin", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_new_account_signs_in_and_a_reset_replaces_its_password()
    {
        await using var service = await TestService.StartAsync();
        string[] account = ["--email", "ada@example.org", .. service.StoreFlags()];
        using var browser = new HttpClient { BaseAddress = new Uri(service.Url) };
        async Task<HttpStatusCode> SignInAsync(string password) =>
            (await browser.PostAsJsonAsync("/api/v1/session", new { email = "ada@example.org", password })).StatusCode;

        var first = (await Bsn.RunAsync(["admin", "create-user", "--organization", "New home", .. account])).Output.Trim();
        Assert.Equal(HttpStatusCode.OK, await SignInAsync(first));
        Assert.Contains(
            "has an account already", (await Bsn.RunAsync(["admin", "create-user", "--organization", "New home", .. account])).Error);

        var file = Path.Combine(service.Folder, "password");
        await File.WriteAllTextAsync(file, "short\n");
        Assert.Contains(
            "12 to 256 characters", (await Bsn.RunAsync(["admin", "reset-password", "--password-file", file, .. account])).Error);
        await File.WriteAllTextAsync(file, "a long enough phrase\n");
        Assert.Equal(new BsnResult(0, "", ""), await Bsn.RunAsync(["admin", "reset-password", "--password-file", file, .. account]));
        Assert.Equal(
            (HttpStatusCode.Unauthorized, HttpStatusCode.OK), (await SignInAsync(first), await SignInAsync("a long enough phrase")));
    }

    [Fact]
    public async Task Flags_can_be_variables_and_a_new_store_is_created()
    {
        var folder = Directory.CreateTempSubdirectory("bsn-test");
        var start = Bsn.StartInfo("admin", "create-key");
        start.Environment["BSN_DATA"] = Path.Combine(folder.FullName, "new");
        start.Environment["BSN_ORGANIZATION"] = "Home";
        start.Environment["BSN_ROLE"] = "admin";
        using var process = System.Diagnostics.Process.Start(start)!;
        Assert.StartsWith("bsn_", await process.StandardOutput.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(File.Exists(Path.Combine(folder.FullName, "new", "bsn.db")));
        folder.Delete(recursive: true);
    }

    [Theory]
    [InlineData("create-key --role admin", "Give --organization, or set BSN_ORGANIZATION")]
    [InlineData("create-key --organization A --role king", "'king' is not a key's role")]
    [InlineData("backup out.db --data no-such-folder", "There is no store in")]
    [InlineData("restore no-such-file.db --data no-such-folder", "no-such-file.db")]
    [InlineData("backup out.dump --database postgres://u:secret@127.0.0.1:1/bsn", "Cannot use the database bsn at 127.0.0.1:1")]
    public async Task A_mistake_gets_one_clear_line(string arguments, string cause)
    {
        var result = await Bsn.RunAsync(["admin", .. arguments.Split(' ')]);
        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, Assert.Single(result.Error.Trim().Split('\n')));
        Assert.DoesNotContain("secret", result.Error);
    }
}

internal static class StoreArguments
{
    public static string[] StoreFlags(this TestService service) =>
        service.Connection is { } connection ? ["--database", connection] : ["--data", service.Folder];
}
