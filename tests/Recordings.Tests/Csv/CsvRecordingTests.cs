using System.IO.Compression;
using System.Text;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using static System.FormattableString;

namespace BsnCloud.Recordings.Tests.Csv;

public sealed class CsvRecordingTests : IDisposable
{
    private const string Header = "time,waist_x,waist_y,waist_z";
    private const int Rows = 500;

    private static readonly DateTime NearMidnight = new(2026, 3, 4, 23, 59, 55);

    private static readonly Dictionary<string, Func<string>> Forms = new()
    {
        ["byte-order mark"] = () => "\ufeff" + Text(),
        ["CRLF"] = () => Text().Replace("\n", "\r\n"),
        ["CR"] = () => Text().Replace('\n', '\r'),
        ["semicolons and decimal commas"] = () => Text().Replace(',', ';').Replace('.', ','),
        ["quoted decimal commas"] = () =>
            Text(row: i => string.Join(',', Row(i).Split(',').Select(cell => $"\"{cell.Replace('.', ',')}\""))),
        ["tabs"] = () => Text().Replace(',', '\t'),
        ["spaces and capitals"] = () => Text().ToUpperInvariant().Replace(",", " , "),
        ["title rows"] = () => $"Exported on 4.3.2026, ward 3\n\n,,,\n{Text()}",
        ["a row of units"] = () => Text($"{Header}\ns,g,g,g"),
        ["empty rows"] = () => Text(row: i => Row(i) + (i % 7 == 0 ? "\n\n,,," : "")),
        ["trailing separators"] = () => Text().Replace("\n", ",\n"),
        ["no header"] = () => Text(""),
        ["columns in another order"] = () => Text("Z,Y,X,Time", i => string.Join(',', Row(i).Split(',').Reverse())),
        ["metres a second squared"] = () => Text("Time (s),AccX,AccY,AccZ", i => Row(i, scale: 9.80665)),
        ["thousandths of g"] = () => Text("t,ax,ay,az", i => Row(i, scale: 1000)),
        ["Unix milliseconds"] = () => Text(row: i => Row(i, $"{1_800_000_000_000 + (20 * i)}")),
        ["Unix nanoseconds"] = () => Text(row: i => Row(i, $"{1_800_000_000_000 + (20 * i)}000000")),
        ["relative milliseconds"] = () => Text(row: i => Row(i, $"{20 * i}")),
        ["ISO times"] = () => Text(row: i => Row(i, Invariant($"{At(i):yyyy-MM-ddTHH:mm:ss.fff}+01:00"))),
        ["day first"] = () => Text(row: i => Row(i, Invariant($"{At(i):dd.MM.yyyy HH:mm:ss.fff}"))),
        ["month first"] = () => Text(row: i => Row(i, Invariant($"{At(i):M/d/yyyy h:mm:ss.fff tt}"))),
        ["times of day"] = () => Text(row: i => Row(i, Invariant($"{At(i):HH:mm:ss.fff}"))),
        ["whole seconds"] = () => Text(row: i => Row(i, Invariant($"{At(i):yyyy-MM-dd HH:mm:ss}"))),
        ["jitter"] = () => Text(row: i => Row(i, Invariant($"{(i * 0.02) + (i == 0 ? 0 : 0.007 * Math.Sin(i * i)):0.0000}"))),
        ["stamps shared in packets"] = () => Text(row: i => Row(i, Invariant($"{i / 5 * 0.1:0.00}"))),
        ["a stamp repeated now and then"] = () => Text(row: i => Row(i, Invariant($"{(i % 40 == 7 ? i - 1 : i) * 0.02:0.00}"))),
        ["rows repeated"] = () => Text(row: i => i % 30 == 4 ? $"{Row(i)}\n{Row(i)}" : Row(i)),
    };

    private readonly string path = Path.GetTempFileName();

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    public void Dispose() => File.Delete(path);

    [Theory]
    [MemberData(nameof(FormNames))]
    public void A_file_as_people_save_it_reads_like_the_clean_one(string form) =>
        Assert.Equal(Bytes(Read(Text())), Bytes(Read(Forms[form]())));

    [Fact]
    public void UTF_16_and_gzip_read_like_plain_text()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(Text()));
        }

        byte[][] files = [Encoding.Unicode.GetBytes("\ufeff" + Text()), Encoding.BigEndianUnicode.GetBytes(Text()), packed.ToArray()];
        Assert.All(files, file => Assert.Equal(Bytes(Read(Text())), Bytes(Read(file))));
    }

    [Fact]
    public void Missing_rows_and_cells_keep_later_samples_on_time()
    {
        var frames = Read(Text(row: i => i switch
        {
            10 or (>= 100 and < 300) => "",
            11 => "0.22,,NaN,",
            _ => Row(i),
        }));

        Assert.Equal([0, 1000, 6000, 7000, 8000, 9000], frames.Select(frame => frame.Start.UnixMs));
        Assert.Equal([Sample.Missing, Sample.Missing, Sample.FromG(Value(12, 0))], frames[0].Nodes[0].Acceleration!.X[10..13]);
    }

    [Fact]
    public void A_sensor_above_the_highest_rate_is_averaged_down()
    {
        var frame = Assert.Single(Read(Text(row: i => Invariant($"{i / 800.0},{i % 2 * 0.2},0,1"))));

        Assert.Equal((400.0, 250, (short)100), (frame.RateHz, frame.SampleCount, frame.Nodes[0].Acceleration!.X[7]));
    }

    [Theory]
    [InlineData(0, "0.0,abc,0,1", "line 2, column 2 (waist_x): 'abc' is not a number")]
    [InlineData(40, "0.8,0,0,1e999", "line 42, column 4 (waist_z): '1e999' is not a number")]
    [InlineData(40, ",0,0,1", "line 42, column 1 (time): the time is missing")]
    [InlineData(40, "#REF!,0,0,1", "line 42, column 1 (time): '#REF!' is not a time")]
    [InlineData(400, "0.1,0,0,1", "line 402, column 1 (time): the time goes back")]
    [InlineData(40, "0,8,0,1,0,2,0,9", "line 42, column 5: the row has 8 cells")]
    public void Field_case_14_a_bad_row_is_named_by_file_line_column_and_cause(int index, string row, string words) =>
        Assert.Contains($"{path}, {words}", Assert.Throws<InputException>(() => Read(Text(row: i => i == index ? row : Row(i)))).Message);

    [Theory]
    [InlineData("time,Linear Acceleration x,Linear Acceleration y,Linear Acceleration z", 1, "gravity removed")]
    [InlineData("time,x (m/s^2),y (m/s^2),z (m/s^2)", 1, "reads 1")]
    [InlineData("time,x,y,z", 256, "--unit")]
    [InlineData("time,a,b,c", 1, "--columns")]
    [InlineData("time,waist_x,waist_y,chest_z", 1, "has no z column")]
    [InlineData("index,x,y,z", 1, "--rate")]
    public void What_is_ambiguous_is_refused_with_the_way_out(string header, double scale, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Read(Text(header, i => Row(i, scale: scale)))).Message);

    [Theory]
    [InlineData(0.03)]
    [InlineData(1.2)]
    [InlineData(12)]
    public void Removed_gravity_is_recognised_from_the_signal_alone(double swing)
    {
        var text = Text(row: i => Invariant($"{i * 0.02:0.00},{swing * Math.Sin(i / 4.0):0.000},0.01,{swing * Math.Cos(i / 4.0):0.000}"));

        Assert.Contains("does not hold gravity", Assert.Throws<InputException>(() => Read(text)).Message);
    }

    [Fact]
    public void Flags_override_what_cannot_be_detected()
    {
        var options = new RecordingOptions { Columns = "-,x,y,z", RateHz = 50, Unit = "256", Placement = "waist" };

        Assert.Equal(Bytes(Read(Text())), Bytes(Read(Encoding.UTF8.GetBytes(Text("n,a,b,c", i => Row(i, "7", 256))), options)));
    }

    [Theory]
    [InlineData(150)]
    [InlineData(40_000)]
    public void Field_case_25_the_unit_is_not_decided_on_leading_zeros(int zeroRows)
    {
        var rows = Enumerable.Range(0, zeroRows + 1000).Select(i => Row(i, scale: i < zeroRows ? 0 : 9.80665));

        var frames = Read(string.Join('\n', rows.Prepend(Header)));

        Assert.InRange(frames[^1].Nodes[0].Acceleration!.Z.Average(value => value), 900, 1100);
        Assert.Equal(zeroRows + 1000, frames.Sum(frame => frame.SampleCount));
    }

    [Theory]
    [InlineData(0, 4)]
    [InlineData(0, 0.125)]
    [InlineData(300, 9.80665)]
    public void Field_case_18_a_wrong_range_or_a_later_change_of_unit_is_read_as_written(int fromRow, double scale)
    {
        var rows = Enumerable.Range(0, 2000).Select(i => Row(i, scale: i < fromRow ? 1 : scale));

        var frames = Read(string.Join('\n', rows.Prepend(Header)));

        Assert.InRange(frames[^1].Nodes[0].Acceleration!.Z.Average(value => value) / scale, 900, 1100);
    }

    private static DateTime At(int row) => NearMidnight.AddMilliseconds(20 * row);

    private static double Value(int row, int axis) => Math.Round((axis == 2 ? 1 : 0) + (0.2 * Math.Sin((row / 4.0) + axis)), 3);

    private static string Row(int i, string? time = null, double scale = 1)
    {
        time ??= Invariant($"{i * 0.02:0.00}");
        return Invariant($"{time},{Value(i, 0) * scale:0.0####},{Value(i, 1) * scale:0.0####},{Value(i, 2) * scale:0.0####}");
    }

    private static string Text(string header = Header, Func<int, string>? row = null) =>
        string.Join('\n', Enumerable.Range(0, Rows).Select(row ?? (i => Row(i))).Prepend(header)) + "\n";

    private static string Bytes(List<Frame> frames) => Encoding.UTF8.GetString(JsonFrames.Write(frames));

    private List<Frame> Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    private List<Frame> Read(byte[] file, RecordingOptions? options = null)
    {
        File.WriteAllBytes(path, file);
        using var recording = Recording.Open(path, options);
        return [.. recording.Frames("a")];
    }
}
