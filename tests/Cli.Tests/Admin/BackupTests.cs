using BsnCloud.Domain.Postures;
using BsnCloud.Storage.Journal;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Cli.Tests.Admin;

public class BackupTests
{
    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task A_backup_taken_under_traffic_restores_to_a_service_that_carries_on(Store store)
    {
        await using var service = await TestService.StartAsync(store);
        await service.Admin.AddSubjectAsync("a");
        await service.Admin.AddSubjectAsync("busy");
        var frames = new Scene("a").Do(Posture.Walking, 20).Fall(20).Do(Posture.Standing, 10).Do(Posture.Walking, 20).Fall(20)
            .EndingAt(service.NowMs);
        await service.Admin.SendFramesAsync(frames[..50]);
        var before = Assert.Single(await Eventually.GetAsync(() => service.Admin.AlertsAsync("a"), alerts => alerts.Count > 0));

        var file = Path.Combine(service.Folder, "backup");
        var backingUp = Task.Run(() => Bsn.RunAsync(["admin", "backup", file, .. service.StoreFlags()]));
        foreach (var frame in new Scene("busy").Do(Posture.Sitting, 600).EndingAt(service.NowMs).TakeWhile(_ => !backingUp.IsCompleted))
        {
            await service.Admin.SendFramesAsync(frame);
        }

        var backup = await backingUp;
        Assert.SkipWhen(
            backup.Error.Contains("Cannot run pg_dump", StringComparison.Ordinal)
                || backup.Error.Contains("version mismatch", StringComparison.Ordinal),
            "This needs a pg_dump as new as the server: set BSN_PG_BIN to its folder.");
        Assert.Equal((0, ""), (backup.ExitCode, backup.Error));

        var flag = store == Store.Sqlite ? "--data" : "--database";
        var target = store == Store.Sqlite ? Path.Combine(service.Folder, "restored") : await Servers.NewDatabaseAsync();
        var cut = Path.Combine(service.Folder, "cut");
        await File.WriteAllBytesAsync(cut, (await File.ReadAllBytesAsync(file))[..^5000]);
        Assert.Equal(1, (await Bsn.RunAsync("admin", "restore", cut, flag, target)).ExitCode);
        Assert.Equal("", (await Bsn.RunAsync("admin", "restore", file, flag, target)).Error);
        Assert.Equal(1, (await Bsn.RunAsync("admin", "restore", file, flag, target)).ExitCode);

        await using var restored = await TestService.StartAsync(Store.Sqlite, null, $"{flag[2..]}={target}");
        using var client = new ApiClient(restored.Url, service.Admin.Key);
        Assert.Equal(before.Text("id"), Assert.Single(await client.AlertsAsync("a")).Text("id"));
        var receipt = await client.SendFramesAsync(frames);
        Assert.Equal((40, 50), (receipt.GetProperty("accepted").GetInt32(), receipt.GetProperty("duplicates").GetInt32()));
        await Eventually.GetAsync(() => client.AlertsAsync("a"), alerts => alerts.Count == 2);
        await client.AddSubjectAsync("new");
    }

    [Fact]
    public async Task A_restore_overwrites_nothing()
    {
        await using var service = await TestService.StartAsync();
        await service.Admin.AddSubjectAsync("a");
        var file = Path.Combine(service.Folder, "backup");
        async Task<string> ErrorOfAsync(params string[] arguments) =>
            (await Bsn.RunAsync(["admin", .. arguments, .. service.StoreFlags()])).Error;
        Assert.Equal("", await ErrorOfAsync("backup", file));
        Assert.Contains("exists already", await ErrorOfAsync("backup", file));
        Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode(file) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));
        await service.Admin.SendFramesAsync(new Scene("a").Do(Posture.Sitting, 3).EndingAt(service.NowMs));
        Assert.Contains("Another bsn service is using", await ErrorOfAsync("restore", file, "--replace"));

        await service.StopAsync();
        Assert.Contains("holds a store already", await ErrorOfAsync("restore", file));
        Assert.Contains("is not a backup", await ErrorOfAsync("restore", Path.Combine(Repository.Root, "LICENSE"), "--replace"));
        Assert.Equal("", await ErrorOfAsync("restore", file, "--replace"));

        var putAside = Directory.GetDirectories(service.Folder, "replaced-*").Single();
        foreach (var (folder, frames) in new[] { (service.Folder, 0), (putAside, 3) })
        {
            await using var database = await BsnCloud.Storage.Database.OpenAsync(folder, null, TimeProvider.System);
            await using var db = database.Open();
            Assert.Equal(frames, await db.Set<FrameRow>().CountAsync());
        }
    }
}
