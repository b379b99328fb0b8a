using System.Runtime.CompilerServices;
using System.Text.Json;

namespace BsnCloud.Api.Http;

/// <summary>A body that tells a field that was sent as null from one that was left out. Setters call <see cref="Sent"/>.</summary>
internal abstract class Patch
{
    private readonly HashSet<string> sent = [];

    public bool Has(string property) => sent.Contains(property);

    /// <summary>The fields' names as the caller wrote them, and no values: fit for the audit log.</summary>
    public override string ToString() => string.Join(", ", sent.Select(JsonNamingPolicy.CamelCase.ConvertName));

    protected T Sent<T>(T value, [CallerMemberName] string property = "")
    {
        sent.Add(property);
        return value;
    }
}
