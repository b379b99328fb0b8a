using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Gateway.Spooling;
using BsnCloud.Gateway.Tests.Fixtures;
using Microsoft.Extensions.Time.Testing;

namespace BsnCloud.Gateway.Tests.Spooling;

public class SpoolTests : Scratch
{
    private const int Head = SegmentHead.NewLength;

    private readonly FakeTimeProvider clock = new();
    private int lost;

    private string OnlyFile => Directory.GetFiles(Folder, "*.spool").Single();

    [Fact]
    public void A_restart_finds_exactly_what_was_not_acknowledged()
    {
        Run(spool =>
        {
            Append(spool, 0, 5);
            spool.Acknowledge(spool.Peek(maxBytes: 1, preferLive: true)!);
            spool.Peek(1 << 20, preferLive: true);
        });
        Run(spool => Assert.Equal([1, 2, 3, 4], Numbers(Drain(spool))));
        Assert.Empty(Directory.GetFiles(Folder, "*.spool"));
    }

    [Fact]
    public void Live_frames_go_first_and_the_backlog_keeps_its_order() => Run(spool =>
    {
        Append(spool, 0, 3);
        clock.Advance(TimeSpan.FromMinutes(1));
        Append(spool, 3, 2);
        Assert.Equal([3, 4, 0, 1, 2], Numbers(Drain(spool)));
    });

    [Fact]
    public void A_full_spool_drops_its_oldest_frames_and_counts_them() => Run(
        spool =>
        {
            Append(spool, 0, 1000);
            Assert.InRange(Directory.GetFiles(Folder).Sum(file => new FileInfo(file).Length), 45_000, 50_000);
            Assert.Equal(Enumerable.Range(lost, 1000 - lost), Numbers(Drain(spool)));
            Assert.InRange(lost, 500, 800);
        },
        limitBytes: 50_000);

    [Fact]
    public void A_file_cut_at_any_byte_keeps_its_whole_frames()
    {
        Run(spool => Append(spool, 0, 2));
        var path = OnlyFile;
        var whole = File.ReadAllBytes(path);
        var record = (whole.Length - Head) / 2;
        for (var length = 0; length < whole.Length; length++)
        {
            File.WriteAllBytes(path, whole[..length]);
            Run(spool => Assert.Equal(length >= Head + record ? [0] : [], Numbers(Drain(spool))));
        }
    }

    [Fact]
    public void A_damaged_byte_costs_one_frame_and_is_reported()
    {
        Run(spool => Append(spool, 0, 3));
        var path = OnlyFile;
        var whole = File.ReadAllBytes(path);
        var record = (whole.Length - Head) / 3;
        foreach (var at in Enumerable.Range(Head + record, record).Where(at => at != Head + record + SpoolRecord.StateOffset))
        {
            File.WriteAllBytes(path, [.. whole[..at], (byte)~whole[at], .. whole[(at + 1)..]]);
            lost = 0;
            Run(spool => Assert.Equal([0, 2], Numbers(Drain(spool))));
            Assert.Equal(1, lost);
        }
    }

    [Fact]
    public void A_newer_format_is_refused_and_left_alone()
    {
        Run(spool => Append(spool, 0, 1));
        var bytes = File.ReadAllBytes(OnlyFile);
        bytes[8] = 3;
        File.WriteAllBytes(OnlyFile, bytes);
        Assert.Contains("format version 3", Assert.Throws<InputException>(() => Run(_ => { })).Message);
        Assert.Equal(bytes, File.ReadAllBytes(OnlyFile));
    }

    [Fact]
    public void A_clock_correction_outlives_a_restart_and_moves_only_provisional_frames()
    {
        Run(spool =>
        {
            spool.Append(Second(0), provisional: true);
            spool.Append(Second(1), provisional: false);
            spool.Correct(TimeSpan.FromMinutes(1));
        });
        Run(spool => Assert.Equal([60, 1], Numbers(Drain(spool))));
    }

    [Fact]
    public void A_damaged_byte_in_the_head_moves_no_frame()
    {
        var whole = WriteCorrectedFile(out var path);
        foreach (var at in Enumerable.Range(0, Head).Where(at => at != SegmentHead.CorrectionOffset - 1))
        {
            File.WriteAllBytes(path, [.. whole[..at], (byte)~whole[at], .. whole[(at + 1)..]]);
            Run(spool => Assert.Equal([60, 1], Numbers(Drain(spool))));
        }

        Assert.Equal(0, lost);
    }

    [Fact]
    public void Frames_whose_correction_is_destroyed_are_reported_lost()
    {
        var bytes = WriteCorrectedFile(out var path);
        bytes.AsSpan(0, Head).Clear();
        File.WriteAllBytes(path, bytes);
        Run(spool => Assert.Equal([1], Numbers(Drain(spool))));
        Assert.Equal(1, lost);
    }

    [Fact]
    public void A_file_of_the_first_version_keeps_its_correction()
    {
        var whole = WriteCorrectedFile(out var path);
        File.WriteAllBytes(path, [.. whole[..8], 1, .. whole[9..17], .. whole[Head..]]);
        Run(spool => Assert.Equal([60, 1], Numbers(Drain(spool))));
        Assert.Equal(0, lost);
    }

    [Fact]
    public void Two_runs_never_share_a_folder()
    {
        var stem = Path.Combine(Folder, "spool");
        using var first = SpoolFolder.ClaimFirstFree(stem);
        using var second = SpoolFolder.ClaimFirstFree(stem);
        Assert.NotEqual(first.Path, second.Path);
        Assert.Contains("Another gateway", Assert.Throws<InputException>(() => SpoolFolder.Claim(first.Path)).Message);
        Assert.Contains("Cannot write", Assert.Throws<InputException>(() => SpoolFolder.Claim(Write("file", ""))).Message);
    }

    private static void Append(Spool spool, int first, int count)
    {
        foreach (var number in Enumerable.Range(first, count))
        {
            spool.Append(Second(number), provisional: false);
        }
    }

    private static List<Frame> Drain(Spool spool)
    {
        var frames = new List<Frame>();
        while (spool.Peek(1000, preferLive: true) is { } batch)
        {
            frames.AddRange(batch.Frames);
            spool.Acknowledge(batch);
        }

        return frames;
    }

    private byte[] WriteCorrectedFile(out string path)
    {
        Run(spool =>
        {
            spool.Append(Second(0), provisional: true);
            spool.Append(Second(1), provisional: false);
            spool.Correct(TimeSpan.FromMinutes(1));
        });
        path = OnlyFile;
        return File.ReadAllBytes(path);
    }

    private void Run(Action<Spool> work, long limitBytes = 1 << 20)
    {
        using var folder = SpoolFolder.Claim(Folder);
        using var spool = new Spool(folder, limitBytes, clock, (frames, _) => lost += frames);
        work(spool);
    }
}
