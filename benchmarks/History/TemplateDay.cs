using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.History;

namespace BsnCloud.HistoryBenchmark;

/// <summary>Eight hours in bed, then sitting, standing and walking in turn, on the first day of 1970.</summary>
internal static class TemplateDay
{
    /// <summary>No subject has this key.</summary>
    public const int SubjectKey = 0;

    public static readonly MeasuredTime End = MeasuredTime.Zero + TimeSpan.FromDays(1);

    private const int StepMs = 600;

    private static readonly MeasuredTime Morning = MeasuredTime.Zero + TimeSpan.FromHours(8);
    private static readonly Spell[] Night = [new(Posture.Supine, 3000), new(Posture.LyingLeft, 2400), new(Posture.LyingRight, 2400)];

    private static readonly Spell[] Day =
        [new(Posture.Sitting, 660), new(Posture.Standing, 40), new(Posture.Walking, 60), new(Posture.Standing, 60)];

    public static HistoryBatch Make()
    {
        var batch = new HistoryBatch();
        var random = new Random(1);
        var start = MeasuredTime.Zero;
        for (var i = 0; start < End; i++)
        {
            var spells = start < Morning ? Night : Day;
            var spell = spells[i % spells.Length];
            var seconds = random.Next(spell.MeanSeconds / 2, spell.MeanSeconds * 3 / 2);
            var end = MeasuredTime.Min(End, start + TimeSpan.FromSeconds(seconds));
            batch.Append(SubjectKey, Track.Posture, new LabelledSpan(start, end, spell.Posture, Confidence: 0.9f));
            if (spell.Posture == Posture.Walking)
            {
                var steps = (int)(end.MsSince(start) / StepMs);
                batch.CountSteps(SubjectKey, start.FloorTo(TimeSpan.FromMinutes(1)), steps);
            }

            start = end;
        }

        return batch;
    }

    private sealed record Spell(string Posture, int MeanSeconds);
}
