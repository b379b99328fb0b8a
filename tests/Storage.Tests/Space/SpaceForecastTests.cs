using BsnCloud.Domain.Time;
using BsnCloud.Storage.Space;

namespace BsnCloud.Storage.Tests.Space;

/// <summary>A store takes 1 GB of frames a day and keeps them for a week.</summary>
public sealed class SpaceForecastTests
{
    private const long Gigabyte = 1_000_000_000;
    private const long Reserve = Gigabyte / 4;

    private static readonly TimeSpan Week = TimeSpan.FromDays(7);
    private static readonly ReceivedTime Start = new(1_800_000_000_000);

    [Fact]
    public void Field_case_40_a_disk_that_cannot_hold_the_retention_is_told_days_ahead()
    {
        var report = ReportAfter(days: 2, diskGigabytes: 6.25);

        Assert.Equal(SpaceState.Low, report.State);
        Assert.Equal(Gigabyte, report.BytesADay!.Value, tolerance: 0.01 * Gigabyte);
        Assert.Contains("in about 4 days", report.Warning);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(5)]
    [InlineData(7.5)]
    [InlineData(20)]
    public void A_disk_that_holds_the_retention_raises_no_warning(double days)
    {
        var report = ReportAfter(days, diskGigabytes: 8.5);

        Assert.Equal((SpaceState.Ok, null), (report.State, report.TimeLeft));
    }

    [Fact]
    public void What_another_program_takes_counts_too()
    {
        var report = ReportAfter(days: 10, diskGigabytes: 32.25, othersADay: 2);

        Assert.Equal(2.5, report.TimeLeft!.Value.TotalDays, tolerance: 0.1);
    }

    [Fact]
    public void Nothing_is_foretold_from_a_few_minutes() => Assert.Null(ReportAfter(days: 0.02, diskGigabytes: 3).BytesADay);

    private static SpaceReport ReportAfter(double days, double diskGigabytes, double othersADay = 0)
    {
        SpaceReading ReadingAt(TimeSpan age)
        {
            var used = Math.Min(age.TotalDays, Week.TotalDays);
            var free = diskGigabytes - used - (othersADay * age.TotalDays);
            return new SpaceReading((long)(used * Gigabyte), (long)(free * Gigabyte), Reserve);
        }

        var end = TimeSpan.FromDays(days);
        var bytesASlot = (long)(SpaceHistory.Slot.TotalDays * Gigabyte);
        var samples = new List<SpaceSample>();
        for (var age = TimeSpan.Zero; age < end; age += SpaceHistory.Slot)
        {
            var then = ReadingAt(age);
            samples.Add(new SpaceSample((Start + age).UnixMs, then.UsedBytes, then.FreeBytes!.Value, bytesASlot));
        }

        var reading = ReadingAt(end);
        return SpaceReport.Of(reading, SpaceLevel.Ample, SpaceForecast.Of(samples, reading, Week, Start + end), warnAhead: Week);
    }
}
