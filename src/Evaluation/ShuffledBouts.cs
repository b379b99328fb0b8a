using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Evaluation;

/// <summary>Cuts labelled recordings into 20 s bouts, and joins those in a seeded random order.</summary>
public static class ShuffledBouts
{
    private const int BoutFrames = 20;

    public static LabelledFrames Of(IEnumerable<LabelledFrames> recordings, Random random)
    {
        var bouts = recordings.SelectMany(BoutsOf).ToArray();
        random.Shuffle(bouts);

        var joined = new List<Frame>();
        var labels = new List<LabelledSpan>();
        var start = MeasuredTime.Zero;
        foreach (var (frames, label) in bouts)
        {
            var shiftMs = start.MsSince(frames[0].Start);
            joined.AddRange(frames.Select(frame => frame with { Start = frame.Start.PlusMs(shiftMs) }));
            var end = joined[^1].End;
            labels.Add(new LabelledSpan(start, end, label, Confidence: 1));
            start = end;
        }

        return new LabelledFrames(joined, labels);
    }

    /// <summary>Those of full length that lie wholly within one label.</summary>
    private static IEnumerable<LabelledBout> BoutsOf(LabelledFrames recording)
    {
        foreach (var frames in recording.Frames.Chunk(BoutFrames).Where(frames => frames.Length == BoutFrames))
        {
            var covering = recording.Labels.FirstOrDefault(label => label.Start <= frames[0].Start && frames[^1].End <= label.End);
            if (covering.Label is not null)
            {
                yield return new LabelledBout(frames, covering.Label);
            }
        }
    }

    private sealed record LabelledBout(Frame[] Frames, string Label);
}
