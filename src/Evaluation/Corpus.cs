using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Recordings;
using nietras.SeparatedValues;

namespace BsnCloud.Evaluation;

/// <summary>Frames from time zero, with the labels that came with them.</summary>
public sealed record LabelledFrames(IReadOnlyList<Frame> Frames, IReadOnlyList<LabelledSpan> Labels)
{
    public long DurationMs => Frames.Count == 0 ? 0 : Frames[^1].EndMs;

    /// <summary>Keeps these nodes, or with null all; and the links only with all.</summary>
    public LabelledFrames Keeping(IReadOnlyList<string>? nodes) => nodes is null ? this : this with
    {
        Frames = [.. Frames.Select(frame => frame with { Nodes = [.. frame.Nodes.Where(node => nodes.Contains(node.Node))], Links = [] })
            .Where(frame => frame.Nodes.Length > 0)],
    };
}

/// <summary>One file of a corpus. It is read when first needed, and then kept.</summary>
public sealed class Trial(string set, string person, string activity, bool isFall, string path)
{
    private readonly Lazy<LabelledFrames> content = new(() =>
    {
        // Corpus files are in g by definition, and some start with readings that no detection should have to trust.
        using var recording = Recording.Open(path, new RecordingOptions { Labels = true, Unit = "g" });
        return new LabelledFrames([.. recording.Frames()], recording.Labels);
    });

    public string Set => set;

    public string Person => person;

    public string Activity => activity;

    /// <summary>Whether it holds exactly one staged fall.</summary>
    public bool IsFall => isFall;

    public string Path => path;

    public LabelledFrames Content => content.Value;
}

/// <summary>A folder of sets, or one set: a folder whose <c>index.csv</c> lists <c>file, person, activity, fall</c>.</summary>
public static class Corpus
{
    private const string Index = "index.csv";

    public static IReadOnlyList<Trial> Read(string folder)
    {
        var sets = Directory.Exists(folder)
            ? Directory.GetDirectories(folder).Append(folder).Where(set => File.Exists(Path.Combine(set, Index)))
            .Order(StringComparer.Ordinal).ToList()
            : throw new InputException($"{folder}: there is no such folder.");
        return sets.Count > 0
            ? [.. sets.SelectMany(ReadSet)]
            : throw new InputException($"Neither {folder} nor a folder in it has an {Index}.");
    }

    private static List<Trial> ReadSet(string folder)
    {
        var (index, trials) = (Path.Combine(folder, Index), new List<Trial>());
        using var rows = Sep.Reader(options =>
            options with { Unescape = true, Trim = SepTrim.All, DisableColCountCheck = true, ColNameComparer = StringComparer.OrdinalIgnoreCase })
            .FromFile(index);
        int[] columns = [.. "file person activity fall".Split(' ')
            .Select(name => rows.Header.TryIndexOf(name, out var column)
                ? column
                : throw new InputException($"{index}, line 1: there is no column '{name}'."))];
        foreach (var row in rows)
        {
            if (row.Span.Trim().Trim(rows.Spec.Sep.Separator).IsEmpty)
            {
                continue;
            }

            var cells = row.ColCount > columns.Max() ? row[columns].ToStringsArray() : [];
            trials.Add(cells is [var file, var person, var activity, var fall and ("0" or "1")]
                ? new Trial(new DirectoryInfo(folder).Name, person, activity, fall == "1", Path.Combine(folder, file))
                : throw new InputException($"{index}, line {row.LineNumberFrom}, column {columns[^1] + 1}: 'fall' must be 0 or 1."));
        }

        return trials;
    }
}
