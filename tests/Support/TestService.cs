using BsnCloud.Api.Users;
using BsnCloud.Cli.Serve;
using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Tests.Support;

/// <summary>The whole service in this process, on loopback ports and a store of its own.</summary>
public sealed class TestService : IAsyncDisposable
{
    public const string Organization = "Test home";
    public const string Password = "correct horse battery";

    private readonly Dictionary<string, string?> settings = new(StringComparer.OrdinalIgnoreCase);
    private readonly TimeProvider? clock;
    private Service? service;

    private TestService(TimeProvider? clock) => this.clock = clock;

    public string Folder { get; } = Directory.CreateTempSubdirectory("bsn-test").FullName;

    /// <summary>Null on SQLite.</summary>
    public string? Connection => settings.GetValueOrDefault("Database");

    public string Url => settings["Urls"]!;

    public string MqttUrl => settings["Mqtt"]!;

    public IServiceProvider Services => service!.Services;

    public Database Database => Services.GetRequiredService<Database>();

    /// <summary>With an admin key of <see cref="Organization"/>.</summary>
    public ApiClient Admin { get; private set; } = null!;

    public long NowMs => (clock ?? TimeProvider.System).GetUtcNow().ToUnixTimeMilliseconds();

    /// <param name="clock">The time that the domain goes by. Background work keeps the machine's pace.</param>
    /// <param name="keys">Configuration, as <c>Key=Value</c>.</param>
    public static async Task<TestService> StartAsync(Store store = Store.Sqlite, TimeProvider? clock = null, params string[] keys)
    {
        var connection = store == Store.Timescale ? await Servers.NewDatabaseAsync() : null;
        var test = new TestService(clock);
        string[] usual = [$"Data={test.Folder}", $"Database={connection}", "Urls=http://127.0.0.1:0", "Mqtt=mqtt://127.0.0.1:0",
            "Log:Level=Warning"];
        foreach (var pair in usual.Concat(keys).Select(key => key.Split('=', 2)))
        {
            test.settings[pair[0]] = pair[1].Length == 0 ? null : pair[1];
        }

        await test.StartAgainAsync();
        test.Admin = new ApiClient(test.Url, await test.CreateKeyAsync(Role.Admin));
        return test;
    }

    public async Task<string> CreateKeyAsync(string role, string organization = Organization)
    {
        await using var db = Database.Open();
        var (key, secret) = ApiKey.Issue(
            (await db.EnsureOrganizationAsync(organization, default)).Id, role, role, DateTimeOffset.FromUnixTimeMilliseconds(NowMs));
        db.Keys.Add(key);
        await db.SaveChangesAsync();
        return secret;
    }

    /// <summary>An account with <see cref="Password"/>.</summary>
    public async Task<User> CreateUserAsync(
        string email, string role = Role.Caregiver, string organization = Organization, params Guid[] wards)
    {
        await using var scope = Services.CreateAsyncScope();
        var owner = await scope.ServiceProvider.GetRequiredService<BsnDb>().EnsureOrganizationAsync(organization, default);
        return await scope.ServiceProvider.GetRequiredService<Accounts>()
            .CreateAsync(owner.Id, new NewUser(email.Split('@')[0], email, role, Password, wards), default);
    }

    public async Task StopAsync()
    {
        await (service?.DisposeAsync() ?? ValueTask.CompletedTask);
        service = null;
    }

    /// <summary>On the same store and ports.</summary>
    public async Task StartAgainAsync()
    {
        var configuration = new ConfigurationBuilder().AddInMemoryCollection(settings).Build();
        service = await Service.StartAsync(configuration, clock ?? TimeProvider.System);
        settings["Urls"] = service.Urls[0];
        settings["Mqtt"] = service.MqttUrls is [var mqtt, ..] ? mqtt : null;
    }

    public async ValueTask DisposeAsync()
    {
        Admin.Dispose();
        await StopAsync();
        await (Connection is null ? Task.CompletedTask : Servers.DropDatabaseAsync(Connection));
        Directory.Delete(Folder, recursive: true);
    }
}
