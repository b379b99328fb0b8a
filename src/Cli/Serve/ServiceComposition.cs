using BsnCloud.Alerting;
using BsnCloud.Alerting.Health;
using BsnCloud.Api;
using BsnCloud.Api.Health;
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

/// <summary>Puts together the parts of the roles that a process plays.</summary>
internal sealed class ServiceComposition(IConfiguration configuration, ServiceSettings settings, Database database, TimeProvider clock)
{
    /// <summary>After a restart every gateway connects at once.</summary>
    private const int WaitingConnections = 8192;

    private static readonly TimeSpan StopWithin = TimeSpan.FromSeconds(20);

    /// <param name="compose">Adds to the services, or replaces some, before they are built.</param>
    public WebApplication Build(Listeners listeners, Action<IServiceCollection>? compose)
    {
        var builder = CreateBuilder(listeners);
        AddSharedParts(builder.Services);
        AddRoles(builder.Services);
        compose?.Invoke(builder.Services);

        var app = builder.Build();
        MapRoutes(app);
        return app;
    }

    private WebApplicationBuilder CreateBuilder(Listeners listeners)
    {
        var options = new WebApplicationOptions { ApplicationName = "bsn", ContentRootPath = AppContext.BaseDirectory };
        var builder = WebApplication.CreateEmptyBuilder(options);

        // Kestrel would read this key too, and warn that the listeners override it.
        var withoutUrls = configuration.AsEnumerable().Where(pair => !pair.Key.Equals("Urls", StringComparison.OrdinalIgnoreCase));
        builder.Configuration.AddInMemoryCollection(withoutUrls);
        builder.WebHost
            .UseKestrelCore()
            .UseKestrelHttpsConfiguration()
            .ConfigureKestrel(listeners.Configure)
            .UseSockets(sockets => sockets.Backlog = WaitingConnections);
        builder.AddLogs();
        builder.AddTelemetry();
        return builder;
    }

    /// <summary>Services stop in the reverse of the order in which they are added, so these outlast the roles.</summary>
    private void AddSharedParts(IServiceCollection services)
    {
        services.AddSingleton(clock);
        services.AddRouting();
        services.AddMetrics();
        services.AddSingleton<IHostLifetime, CallerLifetime>();
        services.Configure<HostOptions>(host => host.ShutdownTimeout = StopWithin);
        services.AddBsnStorage(database, configuration);
        services.AddBsnMessaging(settings.Bus, database.Id, wantsStatuses: settings.Has(ServiceRole.Api));
        services.AddHealth(database);
        services.AddHeartbeat(configuration);
    }

    /// <summary>The API stops first, then ingest, and the workers last.</summary>
    private void AddRoles(IServiceCollection services)
    {
        if (settings.Has(ServiceRole.Inference))
        {
            services.AddBsnInference(configuration);
            services.AddBsnAlertRules(configuration);
            services.AddEarlyExpiry();
        }

        if (settings.Has(ServiceRole.Ingest))
        {
            services.AddBsnIngest(configuration);
        }

        if (settings.Has(ServiceRole.Api))
        {
            services.AddBsnHospital();
            services.AddBsnApi(configuration);
        }
        else
        {
            services.AddProblemDetails();
        }
    }

    private void MapRoutes(WebApplication app)
    {
        if (settings.Has(ServiceRole.Api))
        {
            app.UseBsnApi();
            app.MapBsnHospital();
        }
        else
        {
            app.UseStatusCodePages();
        }

        if (settings.Has(ServiceRole.Ingest))
        {
            app.MapBsnIngest();
        }

        app.MapHealth();
    }

    /// <summary>Signals are the command line's to handle, and a test's service must not take them.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
