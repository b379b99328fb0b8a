using System.Text.Json;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage.Subjects;

/// <summary>Everybody's rows are read together, so one person's damaged text must not throw.</summary>
internal static class LenientJsonColumn
{
    public static PropertyBuilder<T> AsJson<T>(this PropertyBuilder<T> property, T whenUnreadable)
        where T : class => property.HasConversion(
            value => JsonSerializer.Serialize(value, JsonSerializerOptions.Web),
            text => Read<T>(text) ?? whenUnreadable,
            new ValueComparer<T>((a, b) => ReferenceEquals(a, b), value => value.GetHashCode(), value => value));

    public static T? Read<T>(string text)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize<T>(text, JsonSerializerOptions.Web);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
