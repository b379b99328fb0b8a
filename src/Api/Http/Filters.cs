using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Http;

/// <summary>Filters and paging that lists share. A filter whose parameter is absent or empty keeps everything.</summary>
internal static class Filters
{
    private static readonly Expression<Func<string, string, bool>> Contains =
#pragma warning disable CA1304, CA1311, CA1862 // The database runs this, and folds the case of both sides by its own rule.
        (text, part) => text.ToLower().Contains(part.ToLower());
#pragma warning restore CA1304, CA1311, CA1862

    public static IQueryable<T> WhereGiven<T>(this IQueryable<T> rows, object? parameter, Expression<Func<T, bool>> condition) =>
        parameter is null or "" ? rows : rows.Where(condition);

    /// <summary>Keeps the rows whose text holds <paramref name="part"/>, in any letter case.</summary>
    public static IQueryable<T> WhereContains<T>(this IQueryable<T> rows, string? part, Expression<Func<T, string>> text)
    {
        // A captured variable reaches the database as a parameter; a constant would be written into the SQL.
        Expression<Func<string?>> parameter = () => part;
        var holdsPart = Expression.Invoke(Contains, text.Body, parameter.Body);
        return rows.WhereGiven(part, Expression.Lambda<Func<T, bool>>(holdsPart, text.Parameters));
    }

    /// <summary>Reads a page in the order of a text property that is unique among the rows.</summary>
    public static Task<Page<T>> ReadByAsync<T>(
        this PageQuery page, IQueryable<T> rows, string property, Func<T, string> valueOf, CancellationToken cancellation)
        where T : class
    {
        if (page.After<TextPosition>() is { } after)
        {
#pragma warning disable CA1310 // The database compares, as it sorts.
            rows = rows.Where(row => EF.Property<string>(row, property).CompareTo(after.Text) > 0);
#pragma warning restore CA1310
        }

        var sorted = rows.AsNoTracking().OrderBy(row => EF.Property<string>(row, property));
        return page.ReadAsync(sorted, row => new TextPosition(valueOf(row)), cancellation);
    }
}
