using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Gateway.Agent;
using BsnCloud.Gateway.Spooling;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Gateway.Running;

/// <summary>One run of the gateway: the agent, if there is a server, and the way of each subject's frames to it.</summary>
public sealed partial class GatewayRun : IAsyncDisposable
{
    private readonly Dictionary<string, SubjectRoute> routes = [];
    private readonly SpoolFolder? folder;

    private GatewayRun(GatewaySettings settings, SpoolFolder? folder, GatewayAgent? agent, ILogger log, TimeProvider clock)
    {
        this.folder = folder;
        Settings = settings;
        Agent = agent;
        Log = log;
        Clock = agent?.Clock ?? new SteadyClock(clock);
        Problems = agent?.Problems ?? new Problems(log, clock);
    }

    /// <summary>Null for a gateway that only decodes.</summary>
    internal GatewayAgent? Agent { get; }

    internal GatewaySettings Settings { get; }

    internal SteadyClock Clock { get; }

    internal Problems Problems { get; }

    internal ILogger Log { get; }

    /// <param name="output">Takes the local decoders' JSON lines.</param>
    /// <exception cref="InputException">The settings are wrong.</exception>
    public static async Task<GatewayRun> StartAsync(GatewaySettings settings, TextWriter output, ILogger log, TimeProvider clock)
    {
        settings.Check();
        var run = StartAgent(settings, log, clock);
        try
        {
            run.AddRoutes(TextWriter.Synchronized(output));
            run.AnnounceSpool();
            return run;
        }
        catch
        {
            await run.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (Agent is not null)
        {
            await Agent.DisposeAsync();
        }

        folder?.Dispose();
    }

    internal void Deliver(Frame frame, bool onOwnClock)
    {
        if (routes.TryGetValue(frame.Subject, out var route))
        {
            route.Add(frame, onOwnClock);
        }
        else
        {
            Agent?.Add(frame, onOwnClock);
        }
    }

    internal void FinishSubjects()
    {
        foreach (var route in routes.Values)
        {
            route.Finish();
        }
    }

    internal void FinishQuietSubjects()
    {
        foreach (var route in routes.Values)
        {
            route.FinishIfQuiet();
        }
    }

    /// <summary>Ends a run whose source has ended, once the service has answered for every frame.</summary>
    /// <exception cref="InputException">Not every frame was stored.</exception>
    internal async Task CompleteAsync(CancellationToken cancellation)
    {
        FinishSubjects();
        if (Agent is null)
        {
            return;
        }

        await Agent.DrainAsync(cancellation);
        var tally = Agent.Tally;
        if (tally.Rejected > 0)
        {
            var answered = tally.Rejected + tally.Acknowledged;
            throw new InputException($"{tally.Rejected} of {answered} frames were rejected: {tally.FirstRejection}");
        }

        if (tally.Dropped > 0)
        {
            throw new InputException($"{tally.Dropped} frames were lost from the spool, and {tally.Acknowledged} were acknowledged.");
        }

        Completed(Log, tally.Acknowledged, tally.BytesSent);
    }

    private static GatewayRun StartAgent(GatewaySettings settings, ILogger log, TimeProvider clock)
    {
        var options = settings.ToAgentOptions();
        if (options is null)
        {
            return new GatewayRun(settings, folder: null, agent: null, log, clock);
        }

        var folder = settings.ClaimSpool();
        try
        {
            return new GatewayRun(settings, folder, GatewayAgent.Start(options, folder, log, clock), log, clock);
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    [LoggerMessage(EventId = 720, Level = LogLevel.Information, Message = "The spool is {Folder}, with {Frames} frames waiting.")]
    private static partial void Started(ILogger log, string folder, long frames);

    [LoggerMessage(EventId = 721, Level = LogLevel.Information, Message = "All {Frames} frames were acknowledged ({Bytes} bytes).")]
    private static partial void Completed(ILogger log, long frames, long bytes);

    private void AddRoutes(TextWriter output)
    {
        foreach (var subject in Settings.Subjects)
        {
            routes[subject.Id] = new SubjectRoute(subject, Agent, Clock, Problems, output);
        }
    }

    /// <summary>An empty spool for a replay is not worth a line.</summary>
    private void AnnounceSpool()
    {
        if (Agent is null || folder is null)
        {
            return;
        }

        var waiting = Agent.Health.SpoolFrames;
        if (waiting > 0 || Settings.Inputs.Count > 0)
        {
            Started(Log, folder.Path, waiting);
        }
    }
}
