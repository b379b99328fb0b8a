using BsnCloud.Domain.Time;

namespace BsnCloud.Api.Http;

/// <summary>The stretch of time that a request asks for, without its end.</summary>
internal readonly record struct TimeRange(DateTimeOffset From, DateTimeOffset To)
{
    /// <summary>The same stretch by the devices' clocks, for frames and history.</summary>
    public MeasuredRange Measured => new(MeasuredTime.From(From), MeasuredTime.From(To));
}
