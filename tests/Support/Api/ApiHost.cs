using BsnCloud.Api;
using BsnCloud.Hospital;
using BsnCloud.Messaging;
using BsnCloud.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Tests.Support.Api;

/// <summary>
/// The API role alone, on loopback and with a clock that the test moves. No worker runs, so tests write history themselves.
/// </summary>
public sealed class ApiHost(IServiceProvider services, string url, HeldClock clock, Func<ValueTask> close) : IAsyncDisposable
{
    public HeldClock Clock => clock;

    public DateTimeOffset Now => clock.GetUtcNow();

    public long NowMs => Now.ToUnixTimeMilliseconds();

    public IServiceProvider Services => services;

    public Database Database { get; } = services.GetRequiredService<Database>();

    public Uri Address { get; } = new(url);

    /// <summary>An administrator's key of the organization <see cref="Seed.Home"/>.</summary>
    public Visitor Admin { get; private set; } = null!;

    private (string Folder, string? Connection) Place { get; init; }

    /// <param name="settings">Each as <c>Key=value</c>.</param>
    public static async Task<ApiHost> StartAsync(Store store = Store.Sqlite, params string[] settings)
    {
        var connection = store == Store.Sqlite ? null : await Servers.NewDatabaseAsync();
        var folder = Directory.CreateTempSubdirectory("bsn-api-");
        return await RunAsync((folder.FullName, connection), NewClock(), settings, cleanUp: async () =>
        {
            await (connection is null ? Task.CompletedTask : Servers.DropDatabaseAsync(connection));
            folder.Delete(recursive: true);
        });
    }

    /// <summary>Every role, as <c>bsn serve</c> composes them.</summary>
    public static async Task<ApiHost> StartWholeAsync(Store store = Store.Sqlite, params string[] settings)
    {
        var clock = NewClock();
        var service = await TestService.StartAsync(store, clock, settings);
        return await new ApiHost(service.Services, service.Url, clock, service.DisposeAsync).WithAdminAsync();
    }

    /// <summary>Another API process on the same store. No bus joins the two, as if it lost every message.</summary>
    public Task<ApiHost> StartPeerAsync(params string[] settings) => RunAsync(Place, clock, settings, () => Task.CompletedTask);

    public Task StopAsync() => Get<IHost>().StopAsync();

    public T Get<T>()
        where T : notnull => services.GetRequiredService<T>();

    public ValueTask DisposeAsync() => close();

    private static HeldClock NewClock() => new(DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds()));

    private static async Task<ApiHost> RunAsync(
        (string Folder, string? Connection) place, HeldClock clock, string[] settings, Func<Task> cleanUp)
    {
        var database = await Database.OpenAsync(place.Folder, place.Connection, clock);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrel().UseUrls("http://127.0.0.1:0");
        builder.Logging.AddSimpleConsole().SetMinimumLevel(LogLevel.Error);
        builder.Configuration.AddCommandLine(settings);
        builder.Services.AddRouting().AddBsnStorage(database, builder.Configuration)
            .AddBsnMessaging(null, storeId: "", wantsStatuses: true);
        builder.Services.AddBsnHospital().AddBsnApi(builder.Configuration)
            .Configure<PasswordHasherOptions>(hasher => hasher.IterationCount = 1);
        var app = builder.Build().UseBsnApi().MapBsnHospital();
        await app.StartAsync();
        return await new ApiHost(app.Services, app.Urls.Single(), clock, CloseAsync) { Place = place }.WithAdminAsync();

        async ValueTask CloseAsync()
        {
            await app.StopAsync();
            await app.DisposeAsync();
            await database.DisposeAsync();
            await cleanUp();
        }
    }

    private async Task<ApiHost> WithAdminAsync()
    {
        Admin = await this.KeyAsync("admin");
        return this;
    }
}
