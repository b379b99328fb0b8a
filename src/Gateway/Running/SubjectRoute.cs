using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Agent;
using BsnCloud.Recognition;
using BsnCloud.Recognition.Methods.Layered;

namespace BsnCloud.Gateway.Running;

/// <summary>Takes one subject's frames through the local decoder and edge mode, as configured, to the agent.</summary>
internal sealed class SubjectRoute
{
    /// <summary>How long the next frame may be overdue before what is open gets decided without it.</summary>
    private static readonly TimeSpan QuietAfter = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan MostAhead = TimeSpan.FromMinutes(5);

    private readonly Lock gate = new();
    private readonly string id;
    private readonly GatewayAgent? agent;
    private readonly SteadyClock clock;
    private readonly Problems problems;
    private readonly LocalDecoder? decoder;
    private readonly EdgeEncoder? edge;
    private bool lastWasOnOwnClock;

    /// <summary>Null while nothing is open.</summary>
    private ElapsedTime? quietAt;

    public SubjectRoute(SubjectSettings subject, GatewayAgent? agent, SteadyClock clock, Problems problems, TextWriter output)
    {
        subject.Check();
        id = subject.Id;
        this.agent = agent;
        this.clock = clock;
        this.problems = problems;

        var layout = new BodyLayout(subject.Mounting, subject.Nodes);
        var model = subject.Model is null ? null : File.ReadAllBytes(subject.Model);
        if (subject.Edge)
        {
            edge = new EdgeEncoder(id, layout, model);
        }

        if (subject.Decoder is not null)
        {
            var settings = new RecognizerSettings { Decoder = subject.Decoder, Layout = layout, Model = model };
            decoder = new LocalDecoder(id, settings, output, time => OnServerClock(time, lastWasOnOwnClock));
        }
    }

    public void Add(Frame frame, bool onOwnClock)
    {
        lock (gate)
        {
            if (WhyUndecodable(frame, onOwnClock) is { } reason)
            {
                // The agent or the service rejects it, and counts it.
                problems.Raise($"undecoded {id}", $"A frame of '{id}' was not decoded here: {reason}", TimeSpan.FromMinutes(10));
                agent?.Add(frame, onOwnClock);
                return;
            }

            lastWasOnOwnClock = onOwnClock;
            var nextFrameDueAt = clock.Host.ElapsedNow() + (frame.End - frame.Start);
            quietAt = nextFrameDueAt + QuietAfter;
            Send(Encode(frame));
            Decode(frame);
        }
    }

    /// <summary>Keeps a fall from being held back by the silence after it.</summary>
    public void FinishIfQuiet()
    {
        lock (gate)
        {
            if (quietAt is { } due && clock.Host.ElapsedNow() >= due)
            {
                Finish();
            }
        }
    }

    /// <summary>Decides what is still open.</summary>
    public void Finish()
    {
        lock (gate)
        {
            if (quietAt is null)
            {
                return;
            }

            quietAt = null;
            Send(edge?.Finish() ?? []);
            decoder?.Finish();
        }
    }

    private string? WhyUndecodable(Frame frame, bool onOwnClock)
    {
        if (FrameRules.Check(frame) is { } error)
        {
            return error;
        }

        // A frame from the future would carry the decoders past all that follows.
        var serverNow = OnServerClock(clock.Now.AsMeasured(), onOwnClock: true);
        return OnServerClock(frame.Start, onOwnClock) > serverNow + MostAhead ? "it lies in the future." : null;
    }

    /// <summary>A device that dates its own frames is taken to agree with the server.</summary>
    private MeasuredTime OnServerClock(MeasuredTime time, bool onOwnClock) =>
        onOwnClock && agent is not null ? time + agent.Correction : time;

    private IReadOnlyList<Frame> Encode(Frame frame)
    {
        var hasSamples = frame.Nodes.Any(node => node.Acceleration is not null);
        return edge is not null && hasSamples ? edge.Add(frame) : [frame];
    }

    private void Decode(Frame frame)
    {
        if (decoder is null)
        {
            return;
        }

        decoder.Add(frame);
        var missing = decoder.MissingNodes;
        if (missing.Count > 0)
        {
            var text = $"The decoder of '{id}' needs these nodes: {string.Join(", ", missing)}.";
            problems.Raise($"nodes {id}", text, TimeSpan.FromMinutes(1));
        }
    }

    private void Send(IReadOnlyList<Frame> frames)
    {
        foreach (var frame in frames)
        {
            agent?.Add(frame, lastWasOnOwnClock);
        }
    }
}
