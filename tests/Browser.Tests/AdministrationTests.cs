using System.IO.Compression;
using BsnCloud.Api.SignIn;
using BsnCloud.Domain.Access;

namespace BsnCloud.Browser.Tests;

public sealed class AdministrationTests(Chromium chromium) : DashboardTest(chromium)
{
    [Fact]
    public async Task The_one_time_link_leads_the_first_administrator_to_a_live_person()
    {
        var screen = await NewScreenAsync();
        await screen.Page.GotoAsync("/");
        await Expect(screen.Main).ToContainTextAsync("Open the one-time link");
        await screen.Page.GotoAsync((await SetupLink.IssueAsync(Service.Services, default))!);
        await screen.FillAsync(("Organization", "Rose House"), ("Your name", "Alva"));
        await screen.FillAsync(("E-mail address", "alva@example.org"), ("Password", TestService.Password));
        await screen.ExpectAccessibleAsync();
        await screen.PressAsync("Create account");

        await screen.PressAsync("Add person");
        Assert.Equal($"{Service.Url.TrimEnd('/')}/", screen.Page.Url);
        await screen.FillAsync(("Name", "Ada Lind"), ("Id", "ada"), ("Time zone", "Mars/Olympus"));
        await screen.SubmitDialogAsync();
        await Expect(screen.Dialog).ToContainTextAsync("'Mars/Olympus' is not one");
        await screen.FillAsync(("Time zone", "Europe/Berlin"));
        await screen.SubmitDialogAsync();

        await screen.PressAsync("Add gateway");
        await screen.FillAsync(("Name", "Hall"));
        await screen.SubmitDialogAsync();
        using var gateway = new ApiClient(Service.Url, await screen.Dialog.Locator(".copyable code").First.InnerTextAsync());
        await screen.PressAsync("Done");
        await using var ada = Wearer.Start(gateway, "ada", "sitting");
        await Expect(screen.Page.Locator(".now")).ToContainTextAsync("Sitting");
        await Expect(screen.Page.Locator(".signal canvas")).ToHaveCountAsync(3);

        await gateway.SendFramesAsync(new Scene("nobody").Do("sitting", 1).EndingAt(Service.NowMs));
        await screen.FollowAsync("Administration");
        await screen.FollowAsync("Gateways");
        await Expect(screen.Row("Hall")).ToContainTextAsync("nobody");
    }

    [Fact]
    public async Task A_person_is_exported_discharged_and_erased_and_the_audit_log_tells()
    {
        await AdmitAsync("ada", "Ada Lind");
        var screen = await SignInAsync("alva", Role.Admin);
        await screen.Tile("Ada Lind").ClickAsync();
        await screen.FollowAsync("Record");

        var download = await screen.Page.RunAndWaitForDownloadAsync(() => screen.FollowAsync("Full export"));
        await using (var export = await ZipFile.OpenReadAsync(await download.PathAsync()))
        {
            Assert.NotEmpty(export.Entries);
        }

        await screen.PressAsync("Discharge…");
        await screen.SubmitDialogAsync();
        await Expect(screen.Main).ToContainTextAsync("and not monitored");
        await screen.PressAsync("Erase…");
        await screen.FillAsync(("Type the id ada to confirm", "bo"));
        await screen.SubmitDialogAsync();
        await Expect(screen.Dialog).ToContainTextAsync("Nothing was erased.");
        await screen.FillAsync(("Type the id ada to confirm", "ada"));
        await screen.SubmitDialogAsync();

        await screen.FollowAsync("Audit log");
        await screen.FillAsync(("Action", "erase"), ("Person’s id", "ada"));
        await screen.PressAsync("Search");
        await Expect(screen.Page.Locator("tbody tr")).ToHaveCountAsync(1);
        await Expect(screen.Row("EraseSubject")).ToContainTextAsync("alva@example.org");
        Assert.Empty(await Api.ListAsync("subjects?status=all"));
    }
}
