using BsnCloud.Domain.Frames;
using BsnCloud.Storage.Alerts;

namespace BsnCloud.Api.Signals;

internal static class AlertFrames
{
    /// <summary>The frames that were kept with an alert, sorted by start as the journal gives them.</summary>
    public static IAsyncEnumerable<Frame> ReadFrames(this AlertSignal kept)
    {
        var readable = FramePayload.Read(kept.Frames).Select(entry => entry.Frame).OfType<Frame>();
        return readable.OrderBy(frame => frame.Start).ToAsyncEnumerable();
    }
}
