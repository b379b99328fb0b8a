using BsnCloud.Domain.Time;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;
using BsnCloud.Recognition.Methods.Personal;

namespace BsnCloud.Training;

internal static class LabelledFramesExtensions
{
    public static Observations Observe(this LabelledFrames recording) => new(new RecognizerSettings(), recording.Frames, recording.Labels);

    /// <summary>For training on the person whom <see cref="SecondHalf"/> tests, so that the two are apart in time.</summary>
    public static LabelledFrames FirstHalf(this LabelledFrames recording) =>
        recording with { Frames = [.. recording.Frames.Where(frame => frame.Start < MiddleOf(recording))] };

    public static LabelledFrames SecondHalf(this LabelledFrames recording) =>
        recording with { Frames = [.. recording.Frames.Where(frame => frame.Start >= MiddleOf(recording))] };

    private static MeasuredTime MiddleOf(LabelledFrames recording) => MeasuredTime.Zero.PlusMs(recording.DurationMs / 2);
}
