using System.Net.Sockets;
using BsnCloud.Domain;
using BsnCloud.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Cli.Serve;

/// <summary>A running service: its store, and the roles that its configuration asks for.</summary>
internal sealed class Service(WebApplication app, Database database, IDisposable? folder, ServiceSettings settings, Listeners listeners)
    : IAsyncDisposable
{
    public ServiceSettings Settings => settings;

    public IServiceProvider Services => app.Services;

    public IReadOnlyList<string> Urls => listeners.Urls(ListenProtocol.Http);

    public IReadOnlyList<string> MqttUrls => listeners.Urls(ListenProtocol.Mqtt);

    /// <param name="clock">The store's, and the one in the container.</param>
    /// <param name="compose">Adds to the services before they are built.</param>
    /// <param name="map">Adds routes.</param>
    public static async Task<Service> StartAsync(
        IConfiguration configuration,
        TimeProvider clock,
        Action<IServiceCollection>? compose = null,
        Action<WebApplication>? map = null,
        CancellationToken cancellation = default)
    {
        var settings = ServiceSettings.Read(configuration);
        var listeners = Listeners.For(settings.Addresses, configuration);
        var folder = settings.Database is null ? DataFolder.Claim(settings.Data) : null;
        Database? database = null;
        WebApplication? app = null;
        try
        {
            database = await Database.OpenAsync(settings.Data, settings.Database, clock, cancellation);
            app = new ServiceComposition(configuration, settings, database, clock).Build(listeners, compose);
            map?.Invoke(app);
            await app.StartAsync(cancellation);
            return new Service(app, database, folder, settings, listeners);
        }
        catch (Exception failure)
        {
            await CloseAsync(app, database, folder);
            if (OperatorsMistake(failure) is { } mistake)
            {
                throw new InputException(mistake, failure);
            }

            throw;
        }
    }

    public async Task RunUntilAsync(CancellationToken cancellation)
    {
        var ended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, app.Lifetime.ApplicationStopping);
        await using var ending = either.Token.Register(ended.SetResult);
        await ended.Task;
        if (!cancellation.IsCancellationRequested)
        {
            throw new IOException("The service stopped, because a part of it failed. Its log has the cause.");
        }
    }

    /// <summary>Answers the requests that have begun, commits their frames, writes checkpoints and hands the partitions over.</summary>
    public async ValueTask DisposeAsync() => await CloseAsync(app, database, folder);

    /// <summary>Closes as much as has been opened, in the reverse order.</summary>
    private static async Task CloseAsync(WebApplication? app, Database? database, IDisposable? folder)
    {
        if (app is not null)
        {
            await app.StopAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await app.DisposeAsync();
        }

        if (database is not null)
        {
            await database.DisposeAsync();
        }

        folder?.Dispose();
    }

    /// <returns>What to tell the operator; null when the failure is not about an address or a configuration value.</returns>
    private static string? OperatorsMistake(Exception failure) => failure switch
    {
        SocketException => $"Cannot listen on the address in --urls or --mqtt: {failure.Message}",
        InvalidOperationException { Source: { } source } when source.Contains("Configuration.Binder", StringComparison.Ordinal) =>
            failure.Message,
        _ => null,
    };
}
