namespace BsnCloud.Domain.Frames;

/// <summary>One place in a payload: the frame, or the reason why it cannot be used.</summary>
public readonly record struct FrameEntry(Frame? Frame, string? Error)
{
    internal static FrameEntry Checked(Frame frame) => FrameRules.Check(frame) is { } error ? new(null, error) : new(frame, null);
}
