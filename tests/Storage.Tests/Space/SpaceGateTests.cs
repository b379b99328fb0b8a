using BsnCloud.Storage.Space;
using Microsoft.Extensions.Time.Testing;

namespace BsnCloud.Storage.Tests.Space;

public sealed class SpaceGateTests
{
    private const long Reserve = 1_000_000;

    private readonly FakeTimeProvider clock = new();

    [Fact]
    public void A_burst_between_two_readings_cannot_take_the_reserve()
    {
        var gate = new SpaceGate(clock);
        gate.NoteReading(new SpaceReading(0, 3 * Reserve, Reserve), gate.CommittedBytes);
        Assert.Equal(SpaceLevel.Ample, gate.Level);

        gate.NoteCommitted(frames: 1000, signalBytes: Reserve);
        Assert.Equal(SpaceLevel.Short, gate.Level);
        gate.NoteCommitted(frames: 1000, signalBytes: Reserve);
        Assert.Equal(SpaceLevel.Full, gate.Level);

        gate.NoteReading(new SpaceReading(0, Reserve + 1, Reserve), gate.CommittedBytes);
        Assert.Equal(SpaceLevel.Full, gate.Level);
        gate.NoteReading(new SpaceReading(0, 3 * Reserve, Reserve), gate.CommittedBytes);
        Assert.Equal(SpaceLevel.Ample, gate.Level);
    }

    [Fact]
    public void A_disk_full_error_turns_backlog_away_for_a_while_though_the_disk_cannot_be_seen()
    {
        var gate = new SpaceGate(clock);
        var failure = new Npgsql.PostgresException("could not extend file", "ERROR", "ERROR", "53100");
        Assert.True(SpaceGate.IsDiskFull(new InvalidOperationException("Saving failed.", failure)));

        gate.NoteDiskFull();
        Assert.Equal(SpaceLevel.Short, gate.Level);
        clock.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal(SpaceLevel.Ample, gate.Level);
    }

    [Fact]
    public void The_reserve_is_held_on_a_tight_volume_and_given_back_when_it_fills()
    {
        var folder = Directory.CreateTempSubdirectory("bsn-reserve-");
        var file = new ReserveFile(folder.FullName);
        long HeldWith(long availableReserves)
        {
            file.Tend(availableReserves * Reserve, Reserve);
            return file.HeldBytes;
        }

        long[] held = [HeldWith(100_000), HeldWith(100), HeldWith(2), HeldWith(0), HeldWith(2), HeldWith(4)];
        folder.Delete(recursive: true);

        Assert.Equal([0, Reserve, Reserve, 0, 0, Reserve], held);
    }
}
