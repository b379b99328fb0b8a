using System.IO.Compression;
using System.Text;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Inputs;
using BsnCloud.Gateway.Inputs.Formats;
using BsnCloud.Gateway.Tests.Fixtures;
using BsnCloud.Gateway.Tests.Inputs.Formats.Wimoca;
using BsnCloud.Recordings;
using BsnCloud.Simulation.People;
using static System.FormattableString;

namespace BsnCloud.Gateway.Tests.Inputs;

/// <summary>Damages valid input at random. <c>BSN_FUZZ_SCALE=100</c> makes each test a hundred times as long.</summary>
public class FuzzTests : Scratch
{
    private static readonly int Scale = int.TryParse(Environment.GetEnvironmentVariable("BSN_FUZZ_SCALE"), out var scale) ? scale : 1;

    private static readonly byte[][] Tokens =
    [
        .. new[]
        {
            ",", ";", "\t", "\n", "\r", "\"", "-", "1e308", "-1e308", "1e-320", "1e19", "NaN", "null", "9999999999999999999999", "{", "}",
            "[", "]", "\\ud800", "\\u0000",
            "\0", "\ufeff", "time", "x,y,z", "rssi:a:b", "0 Hz", "2026-02-30T25:61:00Z", "0001-01-01T00:00:00+14:00", "12:00:00",
            "\"start\":1,", "\"unit\":\"mg\",",
        }.Select(Encoding.UTF8.GetBytes),
        [0xFF, 0xFF, 0xFF, 0xFF, 0x0F], [0x80], [0xFF, 0xFE],
    ];

    private static readonly Frame[] Frames =
    [
        new SimulatedPerson("a", 1, ["chest", "thigh"], 10, links: true) { Battery = 0.5 }.Next(AfterNoon(0)),
        new("a", AfterNoon(0), 2.5, [new("chest") { TiltCodes = [1, 1, 255], States = [3, 3, 4] }], []),
    ];

    private static readonly byte[][] Tables =
    [
        Table("time,chest_x,chest_y,chest_z,rssi:a:b,label\n", i => Invariant($"{i * 0.1},0.0{i},0,1,-60,sitting\n")),
        Table("Title 50 Hz\r\nAcc X (m/s^2);Acc Y (m/s^2);Acc Z (m/s^2);gx;gy;gz\r\n", i => Invariant($"0,{i};0;9,8;1;2;3\r\n")),
        Table("timestamp\tx\ty\tz\n", i => Invariant($"2026-03-01T09:30:0{i / 10}.{i % 10}Z\t0\t0\t1000\n")),
        Table("", i => Invariant($"{Noon + (i * 20)},0,0,1\n")),
    ];

    [Fact]
    public void A_payload_gives_frames_that_survive_encoding_or_a_clear_error() =>
        Fuzz(5000, [JsonFrames.Write(Frames), BinaryFrames.Write(Frames), Gzip(JsonFrames.Write(Frames))], (bytes, _) =>
        {
            foreach (var frame in FramePayload.Read(bytes).Select(entry => entry.Frame).OfType<Frame>())
            {
                var packed = BinaryFrames.Write([frame]);
                Assert.Equal(packed, BinaryFrames.Write([FramePayload.Read(packed).Single().Frame!]));
            }
        });

    [Fact]
    public void A_recording_gives_valid_frames_or_a_clear_error() => Fuzz(600, [.. Tables, Gzip(Tables[0])], (bytes, _) =>
    {
        var path = Path.Combine(Folder, "fuzz.csv");
        File.WriteAllBytes(path, bytes);
        using var recording = Recording.Open(path);
        Assert.All(recording.Frames("a", AfterNoon(0)).ToList(), frame => Assert.Null(FrameRules.Check(frame)));
    });

    [Theory]
    [InlineData(InputSettings.Text)]
    [InlineData(InputSettings.WimocaBody)]
    [InlineData(InputSettings.WimocaBackbone)]
    public void A_stream_never_throws_and_gives_only_valid_frames(string name)
    {
        byte[][] seeds = name == InputSettings.Text
            ? [.. Tables,
                [.. JsonFrames.Write(Frames), .. "\n{\"rateHz\":10,\"nodes\":[{\"node\":\"waist\",\"x\":[0],\"y\":[0],\"z\":[1]}]}\n"u8]]
            : [[.. Enumerable.Range(0, 60)
                .SelectMany(i => WimocaTests.Body(1 + (i % 3), i % 16).Concat(new byte[] { 0xFF, (byte)i, (byte)'3' }))]];
        Fuzz(1000, seeds, (bytes, random) =>
        {
            var harvest = new Harvest();
            var now = new ReceivedTime(Noon);
            var format = InputCatalog.FormatOf(
                new() { Format = name, Subject = "a", Stdin = random.Next(2) == 0, RateHz = random.Next(2) == 0 ? 50 : null },
                () => TimeSpan.Zero,
                harvest);
            Assert.Null(Record.Exception(() =>
            {
                foreach (var piece in bytes.Chunk(random.Next(1, 200)))
                {
                    now += TimeSpan.FromMilliseconds(random.Next(20) == 0 ? 3000 : random.Next(100));
                    format.Feed(piece, now);
                    if (random.Next(20) == 0)
                    {
                        format.Flush();
                    }
                }

                format.FeedMessage(bytes, now);
                format.Flush();
            }));
            Assert.All(harvest.Frames, found => Assert.Null(FrameRules.Check(found.Frame)));
        });
    }

    private static void Fuzz(int rounds, byte[][] seeds, Action<byte[], Random> read)
    {
        var findings = new Dictionary<string, string>();
        for (var round = 0; round < rounds * Scale; round++)
        {
            var random = new Random(round);
            var bytes = Damage([.. seeds[round % seeds.Length]], random);
            if (Record.Exception(() => read(bytes, random)) is { } failure and not InputException)
            {
                findings.TryAdd(
                    $"{failure.GetType()} {failure.TargetSite} {failure.Message[^Math.Min(20, failure.Message.Length)..]}",
                    $"Round {round}: {failure}\n{Convert.ToBase64String(bytes)}");
            }
        }

        Assert.True(findings.Count == 0, string.Join("\n\n", findings.Values));
    }

    private static byte[] Damage(List<byte> bytes, Random random)
    {
        for (var blows = random.Next(1, 6); blows > 0 && bytes.Count > 0; blows--)
        {
            var at = random.Next(bytes.Count);
            var length = Math.Min(bytes.Count - at, random.Next(random.Next(10) == 0 ? 2000 : 12));
            switch (random.Next(5))
            {
                case 0: bytes[at] ^= (byte)(1 << random.Next(8)); break;
                case 1: bytes[at] = (byte)random.Next(256); break;
                case 2: bytes.RemoveRange(at, length); break;
                case 3: bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length)); break;
                default:
                    bytes.RemoveRange(at, Math.Min(length, random.Next(4)));
                    bytes.InsertRange(at, Tokens[random.Next(Tokens.Length)]);
                    break;
            }
        }

        return [.. bytes];
    }

    private static byte[] Table(string header, Func<int, string> row) =>
        Encoding.UTF8.GetBytes(header + string.Concat(Enumerable.Range(0, 14).Select(row)));

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
