using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Gateway.Agent;
using BsnCloud.Recognition;
using BsnCloud.Recognition.Methods.Layered;

namespace BsnCloud.Gateway.Running;

/// <summary>Takes one subject's frames through the local decoder and edge mode, as configured, to the agent.</summary>
internal sealed class SubjectRoute
{
    private const long QuietMs = 3000;
    private const long MostAheadMs = 300_000;

    private readonly Lock gate = new();
    private readonly string id;
    private readonly GatewayAgent? agent;
    private readonly SteadyClock clock;
    private readonly Problems problems;
    private readonly LocalDecoder? decoder;
    private readonly EdgeEncoder? edge;
    private bool onOwnClock;
    private long? quietAtMs;

    public SubjectRoute(SubjectSettings subject, GatewayAgent? agent, SteadyClock clock, Problems problems, TextWriter output)
    {
        (id, this.agent, this.clock, this.problems) = (subject.Id, agent, clock, problems);
        Mounting.Parse(subject.Mounting);
        foreach (var node in subject.Nodes)
        {
            Placement.Require(node.Placement);
            Mounting.Parse(node.Mounting ?? subject.Mounting);
        }

        if (subject.Model is not null
            && (subject.Edge ? subject.Decoder is not (null or DecoderName.LayeredHmm) : subject.Decoder is null or DecoderName.Default))
        {
            throw new InputException(
                $"The model of '{id}' must be either for edge mode and layered-hmm, or for a decoder other than the default.");
        }

        var (layout, model) =
            (new BodyLayout(subject.Mounting, subject.Nodes), subject.Model is null ? null : File.ReadAllBytes(subject.Model));
        edge = subject.Edge ? new EdgeEncoder(id, layout, model) : null;
        decoder = subject.Decoder is null
            ? null
            : new LocalDecoder(
                id,
                new RecognizerSettings { Decoder = subject.Decoder, Layout = layout, Model = model },
                output,
                () => CorrectionMs(onOwnClock));
    }

    public void Add(Frame frame, bool isOnOwnClock)
    {
        lock (gate)
        {
            // A frame from the future would carry the decoders past all that follows. The service rejects it and says why.
            if (FrameRules.Check(frame) is not null
                || frame.StartMs + CorrectionMs(isOnOwnClock) > clock.NowMs + CorrectionMs(true) + MostAheadMs)
            {
                problems.Raise(
                    $"undecoded {id}",
                    $"A frame of '{id}' was not decoded here: {FrameRules.Check(frame) ?? "it lies in the future."}",
                    TimeSpan.FromMinutes(10));
                agent?.Add(frame, isOnOwnClock);
                return;
            }

            (onOwnClock, quietAtMs) = (isOnOwnClock, clock.NowMs + QuietMs + frame.EndMs - frame.StartMs);
            Send(edge is not null && frame.Nodes.Any(node => node.Acceleration is not null) ? edge.Add(frame) : [frame]);
            decoder?.Add(frame);
            if (decoder?.MissingNodes is [_, ..] missing)
            {
                problems.Raise(
                    $"nodes {id}", $"The decoder of '{id}' needs these nodes: {string.Join(", ", missing)}.", TimeSpan.FromMinutes(1));
            }
        }
    }

    /// <summary>Decides what is still open, so that a fall is not held back by the silence after it.</summary>
    public void Finish(bool onlyIfQuiet)
    {
        lock (gate)
        {
            if (quietAtMs is not null && (!onlyIfQuiet || clock.NowMs >= quietAtMs))
            {
                quietAtMs = null;
                Send(edge?.Finish() ?? []);
                decoder?.Finish();
            }
        }
    }

    private long CorrectionMs(bool applies) => applies ? agent?.CorrectionMs ?? 0 : 0;

    private void Send(IReadOnlyList<Frame> frames)
    {
        foreach (var frame in frames)
        {
            agent?.Add(frame, onOwnClock);
        }
    }
}
