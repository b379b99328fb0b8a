namespace BsnCloud.Storage.Sql;

/// <summary>A table of values that a statement reads as <c>{rows}</c>, under the alias <c>r</c>.</summary>
internal class Rows(int count)
{
    public int Count => count;

    public List<(string Name, Array Values)> Columns { get; } = [];

    public static Rows<T> Of<T>(IReadOnlyList<T> items) => new(items);
}

internal sealed class Rows<T>(IReadOnlyList<T> items) : Rows(items.Count)
{
    /// <summary>Adds a column of int, long, float, string or byte[].</summary>
    public Rows<T> With<TValue>(string name, Func<T, TValue> value)
    {
        var values = new TValue[items.Count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = value(items[i]);
        }

        Columns.Add((name, values));
        return this;
    }
}
