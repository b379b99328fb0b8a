using BsnCloud.Recordings;

namespace BsnCloud.Evaluation;

/// <summary>One file of a corpus. It is read when first needed, and then kept.</summary>
public sealed class Trial(string set, string person, string activity, bool isFall, string path)
{
    private readonly Lazy<LabelledFrames> content = new(() => Read(path));

    public string Set => set;

    public string Person => person;

    public string Activity => activity;

    /// <summary>Whether it holds exactly one staged fall.</summary>
    public bool IsFall => isFall;

    public LabelledFrames Content => content.Value;

    private static LabelledFrames Read(string path)
    {
        // Corpus files are in g by definition, and some start with readings that no detection should have to trust.
        using var recording = Recording.Open(path, new RecordingOptions { Labels = true, Unit = "g" });
        var frames = recording.Frames().ToList();
        return new LabelledFrames(frames, recording.Labels);
    }
}
