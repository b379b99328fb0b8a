using System.Net.Sockets;
using BsnCloud.Api;
using BsnCloud.Domain;
using BsnCloud.Hospital;
using BsnCloud.Inference;
using BsnCloud.Ingest;
using BsnCloud.Messaging;
using BsnCloud.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace BsnCloud.Cli.Serve;

/// <summary>A running service: its store, and the roles that its configuration asks for.</summary>
internal sealed class Service(WebApplication app, Database database, IDisposable? folder, ServiceSettings settings, Listeners listeners)
    : IAsyncDisposable
{
    public ServiceSettings Settings => settings;

    public IServiceProvider Services => app.Services;

    public IReadOnlyList<string> Urls => listeners.Urls("http");

    public IReadOnlyList<string> MqttUrls => listeners.Urls("mqtt");

    /// <param name="compose">Adds to the services before they are built.</param>
    /// <param name="map">Adds routes.</param>
    public static async Task<Service> StartAsync(
        IConfiguration configuration,
        TimeProvider? clock = null,
        Action<IServiceCollection>? compose = null,
        Action<WebApplication>? map = null,
        CancellationToken cancellation = default)
    {
        var settings = ServiceSettings.Read(configuration);
        var listeners = new Listeners(settings, configuration);
        var folder = settings.Database is null ? DataFolder.Claim(settings.Data) : null;
        Database? database = null;
        WebApplication? app = null;
        try
        {
            database = await Database.OpenAsync(settings.Data, settings.Database, clock ?? TimeProvider.System, cancellation);
            app = Build(configuration, settings, listeners, database, compose);
            map?.Invoke(app);
            await app.StartAsync(cancellation);
            return new Service(app, database, folder, settings, listeners);
        }
        catch (Exception failure)
        {
            await (app is null ? Task.CompletedTask : StopAsync(app));
            await (database?.DisposeAsync() ?? ValueTask.CompletedTask);
            folder?.Dispose();
            if (failure is SocketException || (failure is InvalidOperationException
                && failure.Source?.Contains("Configuration.Binder", StringComparison.Ordinal) == true))
            {
                throw new InputException(
                    failure is SocketException ? $"Cannot listen on the address in --urls or --mqtt: {failure.Message}" : failure.Message,
                    failure);
            }

            throw;
        }
    }

    public async Task RunUntilAsync(CancellationToken cancellation)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, app.Lifetime.ApplicationStopping);
        await Task.Delay(Timeout.Infinite, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!cancellation.IsCancellationRequested)
        {
            throw new IOException("The service stopped, because a part of it failed. Its log has the cause.");
        }
    }

    /// <summary>Answers the requests that have begun, commits their frames, writes checkpoints and hands the partitions over.</summary>
    public async ValueTask DisposeAsync()
    {
        await StopAsync(app);
        await database.DisposeAsync();
        folder?.Dispose();
    }

    private static async Task StopAsync(WebApplication app)
    {
        await app.StopAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await app.DisposeAsync();
    }

    private static WebApplication Build(IConfiguration configuration, ServiceSettings settings, Listeners listeners, Database database,
        Action<IServiceCollection>? compose)
    {
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ApplicationName = "bsn", ContentRootPath = AppContext.BaseDirectory });
        builder.Configuration.AddInMemoryCollection(
            configuration.AsEnumerable().Where(pair => !pair.Key.Equals("Urls", StringComparison.OrdinalIgnoreCase)));
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(listeners.Configure).UseSockets(sockets =>
            sockets.Backlog = 8192);
        builder.AddLogs();
        builder.AddTelemetry();

        // Services stop in the reverse of this order.
        var services = builder.Services.AddRouting().AddMetrics().AddSingleton<IHostLifetime, CallerLifetime>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(20))
            .AddBsnStorage(database, configuration)
            .AddBsnMessaging(settings.Bus, database.Id, wantsStatuses: settings.Has(ServiceRole.Api));
        services.AddHealth(database);
        _ = settings.Has(ServiceRole.Inference) ? services.AddBsnInference(configuration) : services;
        _ = settings.Has(ServiceRole.Ingest) ? services.AddBsnIngest(configuration) : services;
        _ = settings.Has(ServiceRole.Api) ? services.AddBsnHospital().AddBsnApi(configuration) : services.AddProblemDetails();
        compose?.Invoke(services);

        var app = builder.Build();
        _ = settings.Has(ServiceRole.Api) ? app.UseBsnApi().MapBsnHospital() : app.UseStatusCodePages();
        if (settings.Has(ServiceRole.Ingest))
        {
            app.MapBsnIngest();
        }

        app.MapHealth();
        return app;
    }

    /// <summary>Signals are the command line's to handle, and a test's service must not take them.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
