using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using static System.FormattableString;

namespace BsnCloud.Cli.Tests.Decode;

/// <summary>A temporary folder for recordings of a simulated person who walks for 20 s and falls.</summary>
internal sealed class RecordingFolder : IDisposable
{
    private const string Header = "time,waist_x,waist_y,waist_z,thigh_x,thigh_y,thigh_z,label";

    private static readonly MeasuredRange Labelled = new(new MeasuredTime(5_000), new MeasuredTime(15_000));

    public string Root { get; } = Directory.CreateTempSubdirectory("bsn-decode").FullName;

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <param name="label">For ten seconds of the walk.</param>
    public string Write(string name, string label = Posture.Walking)
    {
        var frames = new Scene("a", 1, "waist", "thigh").Do(Posture.Walking, 20).Fall(10).StartingAt(MeasuredTime.Zero.UnixMs);
        var rows = frames.SelectMany(frame => RowsOf(frame, Labelled.Contains(frame.Start) ? label : ""));
        File.WriteAllLines(PathOf(name), rows.Prepend(Header));
        return PathOf(name);
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);

    private static IEnumerable<string> RowsOf(Frame frame, string label)
    {
        var nodes = frame.Nodes.Select(node => node.Acceleration).OfType<Triaxial>().ToList();
        for (var i = 0; i < frame.SampleCount; i++)
        {
            var values = nodes.Select(axes => Invariant($"{axes.X[i] / 1000.0},{axes.Y[i] / 1000.0},{axes.Z[i] / 1000.0}"));
            yield return Invariant($"{frame.TimeOf(i).UnixMs / 1000.0},{string.Join(',', values)},{label}");
        }
    }
}
