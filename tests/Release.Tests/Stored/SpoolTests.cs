using BsnCloud.Release.Tests.Comparing;

namespace BsnCloud.Release.Tests.Stored;

public class SpoolTests
{
    [Theory]
    [ClassData<EveryRelease>]
    public async Task A_gateway_with_its_old_settings_delivers_its_old_spool(string version)
    {
        var fixtures = new Fixtures(version);
        var record = fixtures.Read<SpoolRecord>("gateway/record.json.gz");
        using var scratch = new ScratchFolder();
        var settings = fixtures.Unpack("gateway/gateway.json", scratch.Root);
        foreach (var name in fixtures.NamesIn("gateway/spool"))
        {
            fixtures.Unpack($"gateway/spool/{name}", scratch.PathOf("spool"));
        }

        await using var service = await TestService.StartAsync(Store.Sqlite, new HeldClock(record.StoppedAt));
        await service.Admin.AddSubjectAsync(record.Subject);
        var command = Bsn.StartInfo("gateway", "--config", settings, "--server", service.Url, "--key", service.Admin.Key);
        var gateway = await ChildProcess.RunAsync(command);

        Assert.True(gateway.ExitCode == 0, gateway.Error);
        Breaks.AssertNone(await record.Samples.BreaksAsync(service.Url, service.Admin.Key));
    }

    /// <summary>The old file names every setting. That it is accepted shows something only while this holds.</summary>
    [Fact]
    public async Task A_gateway_refuses_a_setting_that_it_does_not_know()
    {
        using var scratch = new ScratchFolder();
        await File.WriteAllTextAsync(scratch.PathOf("gateway.json"), """{"inputs":[{"forgotten":null}]}""");

        var gateway = await Bsn.RunAsync("gateway", "--config", scratch.PathOf("gateway.json"));

        Assert.Contains("forgotten", gateway.Error);
    }

    private sealed record SpoolRecord(DateTimeOffset StoppedAt, string Subject, Answer Samples);
}
