using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Inputs.Formats.Dating;

/// <summary>The samples up to a moment of the device's own count had come by a moment of the steady clock.</summary>
internal readonly record struct Delivery(MeasuredTime DeviceTime, ReceivedTime ArrivedAt)
{
    /// <summary>Delivery only ever delays, so the quicker of two is nearer to the truth.</summary>
    public Delivery QuickerOf(Delivery? other)
    {
        if (other is not { } known)
        {
            return this;
        }

        return ArrivedAt - known.ArrivedAt <= DeviceTime - known.DeviceTime ? this : known;
    }
}
