using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Alerts;

/// <summary>Where decoders report falls. Each task ends when the news is stored, and a repeat changes nothing.</summary>
public interface IFallReceiver
{
    Task ReportFallAsync(int subjectKey, Fall fall, CancellationToken cancellation);

    Task ReportGotUpAsync(int subjectKey, MeasuredTime fallAt, MeasuredTime gotUpAt, CancellationToken cancellation);

    /// <summary>For a rise after lying that late frames show. The status tells of those that the live decoder sees.</summary>
    Task ReportLateRiseAsync(int subjectKey, MeasuredTime roseAt, CancellationToken cancellation);
}
