using BsnCloud.Domain.Frames;

namespace BsnCloud.Gateway.Inputs.Formats;

/// <param name="OnOwnClock">The gateway's steady clock has dated the frame, and not the device's.</param>
internal readonly record struct DatedFrame(Frame Frame, bool OnOwnClock);

/// <summary>What a format has made of the bytes so far.</summary>
internal sealed class Harvest
{
    public List<DatedFrame> Frames { get; } = [];

    /// <summary>Why input was skipped, once for each piece.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>What is wrong with input that is passed on all the same, for the log and the status.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>What was detected.</summary>
    public List<string> Notes { get; } = [];
}
