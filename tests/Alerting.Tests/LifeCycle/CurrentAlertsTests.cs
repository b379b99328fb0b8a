using BsnCloud.Alerting.LifeCycle;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;
using BsnCloud.Storage;
using BsnCloud.Storage.Alerts;
using static BsnCloud.Alerting.Tests.Rules.Night;

namespace BsnCloud.Alerting.Tests.LifeCycle;

public sealed class CurrentAlertsTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("bsn-alerts");
    private readonly HeldClock clock = new(Now.ToDateTimeOffset());

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public async Task Field_case_45_only_alerts_that_have_changed_are_read_again()
    {
        await using var database = await Database.OpenAsync(folder.FullName, null, clock);
        var store = new AlertStore(database);
        var current = new CurrentAlerts(store);
        Alert[] falls = [Fall(minutesAgo: 1), Fall(minutesAgo: 2), Fall(minutesAgo: 3)];
        await Task.WhenAll(falls.Select(fall => store.RaiseAsync(fall, default)));
        clock.Advance(TimeSpan.FromSeconds(10));
        var before = (await current.ReadAsync(clock.ReceivedNow(), default)).Unresolved.ToDictionary(alert => alert.Id);

        await store.UpdateAsync(falls[0].Id, alert => alert.Acknowledge("Nurse", clock.GetUtcNow()), default);
        await store.UpdateAsync(falls[1].Id, alert => alert.Resolve("Nurse", null, null, clock.GetUtcNow()), default);
        var after = (await current.ReadAsync(clock.ReceivedNow(), default)).Unresolved.ToDictionary(alert => alert.Id);

        Assert.Equal(AlertState.Acknowledged, after[falls[0].Id].State);
        Assert.DoesNotContain(falls[1].Id, after.Keys);
        Assert.Same(before[falls[2].Id], after[falls[2].Id]);
    }
}
