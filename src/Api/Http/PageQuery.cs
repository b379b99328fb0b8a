using System.Buffers.Text;
using System.ComponentModel;
using System.Text.Json;
using BsnCloud.Domain;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Http;

internal sealed record Page<T>(IReadOnlyList<T> Items, string? Next)
{
    public Page<TView> Select<TView>(Func<T, TView> view) => new([.. Items.Select(view)], Next);
}

/// <summary>
/// <c>?cursor=&amp;limit=</c>. Bind it with <c>[AsParameters]</c>. A cursor holds the sort key of the last item, so rows
/// that are added or removed meanwhile shift nothing.
/// </summary>
internal sealed record PageQuery(
    [FromQuery(Name = "cursor")][property: Description("The 'next' of the page before.")] string? Cursor,
    [FromQuery(Name = "limit")][property: Description("Items a page: 1 to 5000, by default 1000.")] int? Limit)
{
    public const int UsualSize = 1000;
    public const int MaxSize = 5000;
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
            var json = Cursor[0] == Version ? Base64Url.DecodeFromChars(Cursor.AsSpan(1)) : [];
            return json.AsSpan().IndexOf("\\u0000"u8) < 0 && JsonSerializer.Deserialize<TPosition>(json, Strict) is { } position
                ? position
                : throw new FormatException();
        }
        catch (Exception failure) when (failure is FormatException or JsonException)
        {
            throw new InputException("'cursor' is not a 'next' that this list gave.", failure);
        }
    }

    /// <summary>Makes a page of sorted rows, of which the caller read one more than <see cref="Size"/> if there are more.</summary>
    public Page<T> Of<T, TPosition>(IReadOnlyList<T> rows, Func<T, TPosition> positionOf) => rows.Count <= Size
        ? new(rows, null)
        : new([.. rows.Take(Size)], CursorOf(positionOf(rows[Size - 1])));

    public static string CursorOf<TPosition>(TPosition position) =>
        Version + Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(position));

    public async Task<Page<T>> ReadAsync<T, TPosition>(
        IQueryable<T> sorted, Func<T, TPosition> positionOf, CancellationToken cancellation) =>
        Of(await sorted.Take(Size + 1).ToListAsync(cancellation), positionOf);
}

/// <summary>A place in a list that is sorted by time.</summary>
internal sealed record TimePosition(DateTimeOffset At, Guid Id);

/// <summary>A place in a list that is sorted by a unique text.</summary>
internal sealed record TextPosition(string Text);
