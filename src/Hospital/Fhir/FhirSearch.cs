using System.Globalization;
using BsnCloud.Api.Http;
using BsnCloud.Domain;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;

namespace BsnCloud.Hospital.Fhir;

/// <summary>The parameters of one search. A repeated parameter means "and", and commas in a value mean "or".</summary>
internal sealed class FhirSearch
{
    public const int UsualCount = 100;
    public const int MaxCount = 1000;
    public const string Cursor = "_cursor";

    private static readonly string[] Controls = ["_count", Cursor, "_format"];

    public FhirSearch(HttpRequest request, string type)
    {
        Root = RootOf(request);
        Type = type;
        Parameters = KnownParametersOf(request, type);
        Count = CountOf(Values("_count").LastOrDefault());
        After = new PageQuery(Values(Cursor).LastOrDefault(), null).After<SearchPosition>();
    }

    /// <summary>This server's FHIR address, as the caller reached it.</summary>
    public string Root { get; }

    /// <summary>The type of resource that is searched for.</summary>
    public string Type { get; }

    public IReadOnlyList<KeyValuePair<string, string>> Parameters { get; }

    public int Count { get; }

    /// <summary>Null on the first page.</summary>
    public SearchPosition? After { get; }

    public static string RootOf(HttpRequest request) => UriHelper.BuildAbsolute(request.Scheme, request.Host, request.PathBase, "/fhir");

    public TokenFilter Token(string name) => new(Values(name));

    /// <param name="zone">For a value without an offset.</param>
    public List<DateCondition> Dates(TimeZoneInfo zone) => [.. Values("date").Select(date => DateCondition.Parse(date, zone))];

    /// <summary>For each time the parameter is given, the ids that it allows: bare, or as references to a Patient here.</summary>
    public IEnumerable<string[]> Ids(string name) =>
        Values(name).Select(value => Array.ConvertAll(SearchValue.AlternativesIn(value), IdIn));

    /// <summary>The ids that the search names outright, by <c>_id</c> or <c>identifier</c>; null when it names none.</summary>
    public List<string>? NamedIds()
    {
        foreach (var tokens in Ids("_id").Concat(Ids("identifier")))
        {
            var allowsWholeSystem = tokens.Any(token => token.EndsWith('|'));
            if (!allowsWholeSystem)
            {
                var withoutSystems = tokens.Select(token => token.Split('|')[^1]);
                return [.. withoutSystems.Distinct()];
            }
        }

        return null;
    }

    /// <summary>
    /// Refuses a parameter that it does not know, unless asked to be lenient: ignoring a filter could show the wrong patient.
    /// </summary>
    private static List<KeyValuePair<string, string>> KnownParametersOf(HttpRequest request, string type)
    {
        var known = Capabilities.Searches[type].Select(search => search.Name).Concat(Controls).ToList();
        var isLenient = request.Headers["Prefer"].ToString().Contains("handling=lenient", StringComparison.Ordinal);
        var parameters = new List<KeyValuePair<string, string>>();
        foreach (var (name, values) in request.Query)
        {
            foreach (var value in values.OfType<string>().Where(value => value.Length > 0))
            {
                if (known.Contains(name))
                {
                    parameters.Add(KeyValuePair.Create(name, value));
                }
                else if (!isLenient)
                {
                    throw new InputException($"{type} cannot be searched with '{name}'. It takes {string.Join(", ", known)}.");
                }
            }
        }

        return parameters;
    }

    private static int CountOf(string? text)
    {
        if (text is null)
        {
            return UsualCount;
        }

        if (!int.TryParse(text, CultureInfo.InvariantCulture, out var count) || count is < 1 or > MaxCount)
        {
            throw new InputException($"'_count' must be from 1 to {MaxCount}.");
        }

        return count;
    }

    private static string WithoutPrefix(string text, string prefix) =>
        text.StartsWith(prefix, StringComparison.Ordinal) ? text[prefix.Length..] : text;

    private string IdIn(string reference)
    {
        var relative = WithoutPrefix(SearchValue.Unescape(reference), $"{Root}/");
        return WithoutPrefix(relative, "Patient/");
    }

    private IEnumerable<string> Values(string name) =>
        Parameters.Where(parameter => parameter.Key == name).Select(parameter => parameter.Value);
}
