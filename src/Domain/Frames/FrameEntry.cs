namespace BsnCloud.Domain.Frames;

/// <summary>One place in a payload: the frame, or the reason why it cannot be used.</summary>
public readonly record struct FrameEntry(Frame? Frame, string? Error)
{
    internal static FrameEntry Bad(string error) => new(null, error);

    internal static FrameEntry Checked(Frame frame)
    {
        var error = FrameRules.Check(frame);
        return error is null ? new FrameEntry(frame, null) : Bad(error);
    }
}
