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

    private GatewayRun(GatewaySettings settings, SpoolFolder? folder, GatewayAgent? agent, ILogger log, TimeProvider time)
    {
        (Settings, this.folder, Agent, Log) = (settings, folder, agent, log);
        (Clock, Problems) = (agent?.Clock ?? new SteadyClock(time), agent?.Problems ?? new Problems(log, time));
    }

    public GatewayAgent? Agent { get; }

    internal GatewaySettings Settings { get; }

    internal SteadyClock Clock { get; }

    internal Problems Problems { get; }

    internal ILogger Log { get; }

    /// <param name="output">Takes the local decoders' JSON lines.</param>
    /// <exception cref="InputException">The settings are wrong.</exception>
    public static async Task<GatewayRun> StartAsync(GatewaySettings settings, TextWriter output, ILogger log, TimeProvider time)
    {
        settings.Check();
        var uplink = settings.Uplink();
        var folder = uplink is null ? null : settings.ClaimSpool();
        GatewayRun? run = null;
        try
        {
            run = new GatewayRun(settings, folder, uplink is null ? null : new GatewayAgent(uplink, folder!, log, time), log, time);
            var lines = TextWriter.Synchronized(output);
            foreach (var subject in settings.Subjects)
            {
                run.routes[subject.Id] = new SubjectRoute(subject, run.Agent, run.Clock, run.Problems, lines);
            }

            if (run.Agent?.Health.SpoolFrames is { } waiting && (waiting > 0 || settings.Inputs.Count > 0))
            {
                Started(log, folder!.Path, waiting);
            }

            return run;
        }
        catch
        {
            await (run?.DisposeAsync() ?? default);
            folder?.Dispose();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await (Agent?.DisposeAsync() ?? default);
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

    internal void FinishSubjects(bool onlyIfQuiet = false)
    {
        foreach (var route in routes.Values)
        {
            route.Finish(onlyIfQuiet);
        }
    }

    /// <summary>Ends a run whose source has ended, once the service has answered for every frame.</summary>
    /// <exception cref="InputException">Not every frame was stored.</exception>
    internal async Task CompleteAsync(CancellationToken cancellation)
    {
        FinishSubjects();
        if (Agent is not { Tally: var tally })
        {
            return;
        }

        await Agent.DrainAsync(cancellation);
        if (tally.Rejected + tally.Dropped > 0)
        {
            throw new InputException(tally.Rejected > 0
                ? $"{tally.Rejected} of {tally.Rejected + tally.Acknowledged} frames were rejected: {tally.FirstRejection}"
                : $"{tally.Dropped} frames were lost from the spool, and {tally.Acknowledged} were acknowledged.");
        }

        Completed(Log, tally.Acknowledged, tally.BytesSent);
    }

    [LoggerMessage(EventId = 720, Level = LogLevel.Information, Message = "The spool is {Folder}, with {Frames} frames waiting.")]
    private static partial void Started(ILogger log, string folder, long frames);

    [LoggerMessage(EventId = 721, Level = LogLevel.Information, Message = "All {Frames} frames were acknowledged ({Bytes} bytes).")]
    private static partial void Completed(ILogger log, long frames, long bytes);
}
