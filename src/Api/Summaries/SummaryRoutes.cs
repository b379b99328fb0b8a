using System.ComponentModel;
using System.Globalization;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Domain;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Api.Summaries;

internal sealed record DatesQuery(
    [FromQuery(Name = "from")][property: Description("The first local date, YYYY-MM-DD; by default six days before 'to'.")] string? From,
    [FromQuery(Name = "to")][property: Description("The last local date, which is included; by default today.")] string? To,
    [FromQuery(Name = "period")][property: Description(SummaryRoutes.PeriodText)] string? Period);

internal static class SummaryRoutes
{
    public const string PeriodText = "day (the default) or week, which starts on Monday.";
    private const int MaxDays = 731;
    private const int UsualDays = 7;

    public static void AddSummaries(this IServiceCollection services) =>
        services.AddSingleton<DayReader>().AddScoped<Summarizer>().AddHostedService<DayCloser>();

    public static void MapSummaries(this RouteGroupBuilder api)
    {
        var subject = api.MapGroup("/subjects/{id}").WithTags("History").RequireAuthorization(Policies.Read);
        subject.MapGet("/summary", GetAsync).Named("GetSummary", "The subject's local day or week, against their previous four weeks");
        subject.MapGet("/summaries", ListAsync).Named("ListSummaries", $"Each day or week of up to {MaxDays} days, oldest first");
        subject.MapGet("/summaries.csv", ExportAsync).Produces<string>(contentType: Csv.MediaType)
            .Named("ExportSummaries", "Summaries as CSV");
    }

    private static async Task<SummaryView> GetAsync(
        string id,
        Caller caller,
        Summarizer summarizer,
        [Description("A local date, YYYY-MM-DD; by default today.")] string? date,
        [Description(PeriodText)] string? period,
        CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        var day = DateOf(date, "date") ?? summarizer.TodayOf(subject);
        var summaries = await summarizer.ReadAsync(subject, day, day, PeriodOf(period), cancellation);
        return summaries[0];
    }

    private static async Task<Page<SummaryView>> ListAsync(
        string id, Caller caller, Summarizer summarizer, [AsParameters] DatesQuery query, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        var last = DateOf(query.To, "to") ?? summarizer.TodayOf(subject);
        var first = DateOf(query.From, "from") ?? last.AddDays(1 - UsualDays);
        if (first > last)
        {
            throw new InputException("'from' is after 'to'.");
        }

        if (last.DayNumber - first.DayNumber >= MaxDays)
        {
            throw new InputException($"Ask for at most {MaxDays} days at a time.");
        }

        var summaries = await summarizer.ReadAsync(subject, first, last, PeriodOf(query.Period), cancellation);
        return new Page<SummaryView>(summaries, Next: null);
    }

    private static async Task<IResult> ExportAsync(
        string id, Caller caller, Summarizer summarizer, [AsParameters] DatesQuery query, CancellationToken cancellation)
    {
        var summaries = await ListAsync(id, caller, summarizer, query, cancellation);
        return Csv.Download($"{id}-summaries.csv", csv => csv.WriteSummariesAsync(summaries.Items), cancellation);
    }

    private static string PeriodOf(string? period) => Field.OneOf(period ?? Summarizer.Day, "period", Summarizer.Day, Summarizer.Week);

    private static DateOnly? DateOf(string? text, string name)
    {
        if (string.IsNullOrEmpty(text))
        {
            return null;
        }

        var isDate = DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date);
        if (!isDate || date < LocalDay.Earliest || date > LocalDay.Latest)
        {
            throw new InputException(
                $"'{name}' must be a date such as 2026-03-01, from {LocalDay.Earliest.Year} to {LocalDay.Latest.Year}.");
        }

        return date;
    }
}
