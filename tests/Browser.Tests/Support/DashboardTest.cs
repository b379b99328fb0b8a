using BsnCloud.Domain.Access;

namespace BsnCloud.Browser.Tests.Support;

/// <summary>Gives each test a service of its own, and fails it if any of its screens met a script error.</summary>
/// <param name="keys">The service's configuration, as <c>Key=Value</c>.</param>
public abstract class DashboardTest(Chromium chromium, params string[] keys) : IAsyncLifetime
{
    private readonly List<Screen> screens = [];
    private readonly List<Wearer> wearers = [];
    private TestService? service;

    protected TestService Service => service ?? throw new InvalidOperationException("The service has not started.");

    protected ApiClient Api => Service.Admin;

    public async ValueTask InitializeAsync()
    {
        chromium.Require();
        service = await TestService.StartAsync(keys: keys);
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await Task.WhenAll(screens.Select(screen => screen.Page.Context.CloseAsync()));
        await Task.WhenAll(wearers.Select(wearer => wearer.DisposeAsync().AsTask()));
        if (service is not null)
        {
            await service.DisposeAsync();
        }

        Assert.Empty(screens.SelectMany(screen => screen.Faults));
    }

    protected async Task<Screen> NewScreenAsync(bool phone = false)
    {
        var screen = await Screen.OpenAsync(chromium.Require(), Service.Url, phone);
        screens.Add(screen);
        return screen;
    }

    /// <summary>Makes an account for <paramref name="name"/>, and signs in with it.</summary>
    protected async Task<Screen> SignInAsync(string name = "nina", string role = Role.Caregiver, Screen? screen = null, params Guid[] wards)
    {
        await Service.CreateUserAsync($"{name}@example.org", role, wards: wards);
        screen ??= await NewScreenAsync();
        await screen.Page.GotoAsync("/");
        await screen.SignInAsync($"{name}@example.org");
        return screen;
    }

    protected Task AdmitAsync(string id, string name, string? room = null, Guid? ward = null) =>
        Api.PostAsync("subjects", new { id, name, room, ward });

    protected async Task<Guid> AddWardAsync(string name) => (await Api.PostAsync("wards", new { name })).GetProperty("id").GetGuid();

    protected Wearer Wear(string id, string activity = "walking")
    {
        var wearer = Wearer.Start(Api, id, activity);
        wearers.Add(wearer);
        return wearer;
    }

    /// <summary>Sends a fall that has just happened, and gives its alert's id.</summary>
    protected async Task<string> FallAsync(string id)
    {
        await Api.SendFramesAsync(new Scene(id).Do("walking", 10).Fall().EndingAt(Service.NowMs));
        var alerts = await Eventually.GetAsync(() => Api.AlertsAsync(id), found => found.Count > 0);
        return alerts[0].Text("id")!;
    }
}
