using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Segmentation;

/// <summary>The parameters of Guenterberg et al., in samples at 50 Hz.</summary>
/// <param name="AdaptiveWindow">ωa, at most <see cref="ActivityLevel.LongestWindow"/>.</param>
/// <param name="Lambda">λ.</param>
/// <param name="TransientWindow">ωt.</param>
/// <param name="VotingShare">The share of the nodes that must be active; the paper advises less than half.</param>
/// <param name="LeastLevel">A floor under the adaptive threshold, which would else sink into the noise of a long rest.</param>
internal sealed record SegmentationSettings(int AdaptiveWindow, float Lambda, int TransientWindow, float VotingShare, float LeastLevel)
{
    public static SegmentationSettings Default { get; } = new(40, 2, 40, 1 / 3f, 0.5f);
}

/// <summary>
/// Splits time into activity and rest: each node's level against its adaptive threshold, a vote, then transient elimination.
/// </summary>
internal sealed class EnergySegmenter(SegmentationSettings settings) : IStage
{
    private const int SampleMs = 1000 / SampleTrack.RateHz;

    private readonly PerNode<ActivityLevel> levels = new();
    private bool running;
    private bool active;
    private long emittedMs;
    private long dataEndMs;

    /// <summary>How many of the newest samples may turn out to belong to the next bout.</summary>
    private int dissent;

    /// <summary>Samples since the last that voted for activity.</summary>
    private int quiet;

    /// <summary>Both windows are centred, so a sample is judged half of each later.</summary>
    private int DelayMs => (ActivityLevel.DeviationWindow + settings.AdaptiveWindow) / 2 * SampleMs;

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        Span<int> votes = stackalloc int[SampleTrack.PerTick];
        var voters = 0;
        foreach (var node in signal.Nodes)
        {
            if (node.Acceleration.IsPresent)
            {
                levels[node].Vote(node, settings, votes);
                voters++;
            }
        }

        if (voters == 0)
        {
            Flush(sink);
            return;
        }

        if (!running)
        {
            (running, active, dissent, quiet, emittedMs) = (true, false, 0, settings.TransientWindow, signal.Covered.FromMs);
        }

        dataEndMs = signal.Covered.ToMs;
        for (var i = 0; i < votes.Length; i++)
        {
            // Short rests are eliminated first, so that the dips within a movement do not make it many short ones.
            var moves = votes[i] >= (voters * settings.VotingShare) - 1e-3f;
            quiet = moves ? 0 : Math.Min(quiet + 1, settings.TransientWindow);
            dissent = active ? quiet : quiet < settings.TransientWindow ? dissent + 1 : 0;
            if (dissent >= settings.TransientWindow && moves != active)
            {
                Emit(signal.StartMs + ((i + 1 - dissent) * SampleMs) - DelayMs, sink);
                (active, dissent) = (!active, 0);
            }
        }

        Emit(signal.EndMs - (dissent * SampleMs) - DelayMs, sink);
    }

    public void Flush(IRecognitionSink sink)
    {
        if (running)
        {
            Emit(dataEndMs, sink);
            running = false;
        }
    }

    public void Save(BinaryWriter writer)
    {
        levels.Save(writer);
        writer.WriteValues([running, active]);
        writer.WriteValues([emittedMs, dataEndMs]);
        writer.WriteValues([dissent, quiet]);
    }

    public void Restore(BinaryReader reader)
    {
        levels.Restore(reader);
        (running, active) = (reader.ReadBoolean(), reader.ReadBoolean());
        (emittedMs, dataEndMs, dissent, quiet) = (reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt32(), reader.ReadInt32());
    }

    private void Emit(long untilMs, IRecognitionSink sink)
    {
        untilMs = Math.Min(untilMs, dataEndMs);
        if (untilMs > emittedMs)
        {
            sink.OnBout(new LabelledSpan(emittedMs, untilMs, active ? Bout.Activity : Bout.Rest, 1));
            emittedMs = untilMs;
        }
    }
}
