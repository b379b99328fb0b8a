using BsnCloud.Evaluation;
using BsnCloud.Recognition;
using BsnCloud.Recognition.Methods.Layered;

namespace BsnCloud.Training.Papers;

/// <summary>The ways of scoring that the experiments share, so that their figures can be compared.</summary>
internal static class Scoring
{
    private const int ShuffleSeed = 1;

    /// <summary>Lie, sit, stand, walk or run; any other label stays as it is.</summary>
    public static string ActivityOf(string label) => LayeredModel.ActivityOf(label) ?? label;

    public static LabelledFrames Shuffled(IEnumerable<LabelledFrames> recordings) => ShuffledBouts.Of(recordings, new Random(ShuffleSeed));

    public static void Decode(this PostureScore score, LabelledFrames recording, RecognizerSettings settings, Func<string, string> classOf)
    {
        var timeline = Timeline.Of(recording.Frames, settings);
        score.Add(recording.Labels, timeline.Postures, classOf);
    }

    public static double ShareThat<T>(this IEnumerable<T> cases, Func<T, bool> isRight) => cases.Average(one => isRight(one) ? 1.0 : 0);

    public static IEnumerable<T> AllBut<T>(this IEnumerable<T> people, int heldOut) => people.Where((_, index) => index != heldOut);
}
