using BsnCloud.Api.Http;
using BsnCloud.Domain.Time;

namespace BsnCloud.Api.History;

internal static class MeasuredRanges
{
    /// <summary>History and signal are stored by measured time, so that is what a request's range means for them.</summary>
    public static MeasuredRange AsMeasured(this TimeRange range) => new(MeasuredTime.From(range.From), MeasuredTime.From(range.To));
}
