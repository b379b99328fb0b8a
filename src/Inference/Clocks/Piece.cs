using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Clocks;

/// <summary>A frame as it arrived, with the device's date.</summary>
/// <param name="IsRefused">Other values with the same start are stored, so the journal does not hold these.</param>
internal readonly record struct Piece(Frame Frame, Guid GatewayId, ReceivedTime ReceivedAt, bool IsRefused)
{
    public MeasuredTime Start => Frame.Start;

    public MeasuredTime End => Frame.End;

    public TimeSpan Duration => End - Start;

    public Placed PlacedAt(TimeSpan offset) => new(offset == TimeSpan.Zero ? Frame : Frame with { Start = Start + offset }, offset, this);
}

/// <summary>A piece that has been given its place in the recognizer's time.</summary>
/// <param name="Offset">How much later that is than the device's date.</param>
internal readonly record struct Placed(Frame Frame, TimeSpan Offset, Piece Source);
