using System.Buffers.Text;
using System.ComponentModel;
using System.Text.Json;
using BsnCloud.Domain;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Http;

/// <summary>
/// <c>?cursor=&amp;limit=</c>. Bind it with <c>[AsParameters]</c>. A cursor holds the sort key of the last item, so rows
/// that are added or removed meanwhile shift nothing.
/// </summary>
public sealed record PageQuery(
    [FromQuery(Name = "cursor")][property: Description("The 'next' of the page before.")] string? Cursor,
    [FromQuery(Name = "limit")][property: Description("Items a page: 1 to 5000, by default 1000.")] int? Limit)
{
    public const int MaxSize = 5000;
    private const int UsualSize = 1000;
    private const char Version = '1';

    private static readonly JsonSerializerOptions Strict =
        new() { RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true };

    public int Size => Limit switch
    {
        null => UsualSize,
        >= 1 and <= MaxSize => Limit.Value,
        _ => throw new InputException($"'limit' must be from 1 to {MaxSize}."),
    };

    /// <summary>The sort key that the page starts after; null on the first page.</summary>
    public TPosition? After<TPosition>()
        where TPosition : class
    {
        if (string.IsNullOrEmpty(Cursor))
        {
            return null;
        }

        try
        {
            return PositionIn<TPosition>(Cursor);
        }
        catch (Exception failure) when (failure is FormatException or JsonException)
        {
            throw new InputException("'cursor' is not a 'next' that this list gave.", failure);
        }
    }

    public static string CursorOf<TPosition>(TPosition position) =>
        Version + Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(position));

    /// <summary>Makes a page of sorted rows, of which the caller read one more than <see cref="Size"/> if there are more.</summary>
    internal Page<T> Of<T, TPosition>(IReadOnlyList<T> rows, Func<T, TPosition> positionOf)
    {
        if (rows.Count <= Size)
        {
            return new Page<T>(rows, Next: null);
        }

        var last = rows[Size - 1];
        return new Page<T>([.. rows.Take(Size)], CursorOf(positionOf(last)));
    }

    internal async Task<Page<T>> ReadAsync<T, TPosition>(
        IQueryable<T> sorted, Func<T, TPosition> positionOf, CancellationToken cancellation)
    {
        var rows = await sorted.Take(Size + 1).ToListAsync(cancellation);
        return Of(rows, positionOf);
    }

    private static TPosition PositionIn<TPosition>(string cursor)
        where TPosition : class
    {
        if (cursor[0] != Version)
        {
            throw new FormatException();
        }

        // PostgreSQL refuses a text that holds a NUL.
        var json = Base64Url.DecodeFromChars(cursor.AsSpan(1));
        if (json.AsSpan().IndexOf("\\u0000"u8) >= 0)
        {
            throw new FormatException();
        }

        return JsonSerializer.Deserialize<TPosition>(json, Strict) ?? throw new FormatException();
    }
}
