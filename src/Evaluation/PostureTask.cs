using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Evaluation;

/// <summary>One way to score postures on a set.</summary>
/// <param name="ClassOf">Maps a label, true or decoded, to the class that is scored.</param>
internal sealed record PostureTask(string Name, Func<string, string> ClassOf)
{
    private static readonly TimeSpan TimeToFindMounting = TimeSpan.FromMinutes(5);
    private static readonly string[] ChestAndThigh = ["chest", "thigh"];

    /// <summary>Null for all.</summary>
    public string[]? Nodes { get; init; }

    /// <summary>For sets with one activity a file, on which a decoder that never changes its mind would score well.</summary>
    public bool Shuffled { get; init; }

    /// <summary>Each node is turned by a rotation that the decoder must find; the first five minutes are not scored.</summary>
    public bool Turned { get; init; }

    public MeasuredTime ScoredFrom => Turned ? MeasuredTime.Zero + TimeToFindMounting : MeasuredTime.Zero;

    /// <summary>A set that is not known by name is scored file by file, with all of its nodes.</summary>
    public static IEnumerable<PostureTask> For(string set) => set switch
    {
        "hapt" => [new("hapt, waist", AnySide)],
        "dsa" =>
        [
            new("dsa, chest + wrist + thigh", RecliningAsSitting) { Shuffled = true },
            new("dsa, chest + thigh", RecliningAsSitting) { Nodes = ChestAndThigh, Shuffled = true },
            new("dsa, chest + thigh, turned", AnySideAndStairsAsWalking) { Nodes = ChestAndThigh, Shuffled = true, Turned = true },
        ],
        "selfback" => [new("selfback, thigh", SittingAndLyingAsOne) { Shuffled = true }],
        "arem" => [new("arem, links", AnySide) { Shuffled = true }],
        "ozdemir" => [new("ozdemir, labelled seconds", RecliningAsSitting)],
        "sisfall" => [],
        _ => [new(set, AnySide)],
    };

    /// <summary>What is decoded of one person's trials.</summary>
    public IEnumerable<LabelledFrames> Recordings(IReadOnlyList<Trial> trials)
    {
        var random = new Random(SeedOf(trials[0].Person));
        var recordings = trials.Select(trial => trial.Content.Keeping(Nodes)).Where(recording => recording.Labels.Count > 0);
        if (Shuffled)
        {
            recordings = [ShuffledBouts.Of(recordings, random)];
        }

        if (Turned)
        {
            recordings = recordings.Select(recording => RandomRotation.TurnNodes(recording, random));
        }

        return recordings;
    }

    /// <summary>A string's own hash code differs from run to run.</summary>
    private static int SeedOf(string person) => person.Aggregate(17, (hash, letter) => unchecked((hash * 31) + letter));

    private static string RecliningAsSitting(string label) => label == Posture.Reclining ? Posture.Sitting : label;

    private static string AnySide(string label) => Posture.IsLying(label) ? Posture.Lying : RecliningAsSitting(label);

    private static string AnySideAndStairsAsWalking(string label) =>
        label is Posture.StairsUp or Posture.StairsDown ? Posture.Walking : AnySide(label);

    /// <summary>A thigh lies level in both.</summary>
    private static string SittingAndLyingAsOne(string label) => Posture.IsLying(label) || Posture.IsSeated(label) ? "sitting/lying" : label;
}
