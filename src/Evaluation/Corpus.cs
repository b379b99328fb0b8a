using BsnCloud.Domain;
using nietras.SeparatedValues;

namespace BsnCloud.Evaluation;

/// <summary>A folder of sets, or one set: a folder whose <c>index.csv</c> lists <c>file, person, activity, fall</c>.</summary>
public static class Corpus
{
    private const string Index = "index.csv";

    private static readonly string[] ColumnNames = ["file", "person", "activity", "fall"];

    public static IReadOnlyList<Trial> Read(string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException($"{folder}: there is no such folder.");
        }

        string[] candidates = [.. Directory.GetDirectories(folder), folder];
        var sets = candidates.Where(set => File.Exists(Path.Combine(set, Index))).Order(StringComparer.Ordinal).ToList();
        if (sets.Count == 0)
        {
            throw new InputException($"Neither {folder} nor a folder in it has an {Index}.");
        }

        return [.. sets.SelectMany(ReadSet)];
    }

    private static List<Trial> ReadSet(string folder)
    {
        var set = new DirectoryInfo(folder).Name;
        var index = Path.Combine(folder, Index);
        using var rows = Open(index);
        var columns = Array.ConvertAll(ColumnNames, name => ColumnOf(name, rows, index));
        var trials = new List<Trial>();
        foreach (var row in rows)
        {
            var isBlank = row.Span.Trim().Trim(rows.Spec.Sep.Separator).IsEmpty;
            if (isBlank)
            {
                continue;
            }

            var cells = row.ColCount > columns.Max() ? row[columns].ToStringsArray() : [];
            if (cells is not [var file, var person, var activity, var fall and ("0" or "1")])
            {
                throw new InputException($"{index}, line {row.LineNumberFrom}, column {columns[^1] + 1}: 'fall' must be 0 or 1.");
            }

            trials.Add(new Trial(set, person, activity, isFall: fall == "1", Path.Combine(folder, file)));
        }

        return trials;
    }

    private static SepReader Open(string index)
    {
        var options = Sep.Reader() with
        {
            Unescape = true,
            Trim = SepTrim.All,
            DisableColCountCheck = true,
            ColNameComparer = StringComparer.OrdinalIgnoreCase,
        };
        return options.FromFile(index);
    }

    private static int ColumnOf(string name, SepReader rows, string index)
    {
        if (!rows.Header.TryIndexOf(name, out var column))
        {
            throw new InputException($"{index}, line 1: there is no column '{name}'.");
        }

        return column;
    }
}
