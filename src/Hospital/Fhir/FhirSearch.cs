using System.Globalization;
using System.Text.RegularExpressions;
using BsnCloud.Api.Http;
using BsnCloud.Domain;
using Hl7.Fhir.Model;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;

namespace BsnCloud.Hospital.Fhir;

/// <summary>A place among the results, which are sorted by patient, time and id.</summary>
internal sealed record SearchPosition(int SubjectKey, long TimeMs, string Id);

/// <summary>The parameters of one search. A repeated parameter means "and", and commas in a value mean "or".</summary>
internal sealed partial class FhirSearch
{
    public const int UsualCount = 100;
    public const int MaxCount = 1000;

    private static readonly string[] Controls = ["_count", "_cursor", "_format"];

    private readonly string root;
    private readonly string type;
    private readonly List<KeyValuePair<string, string>> parameters;

    /// <summary>
    /// Refuses a parameter that it does not know, unless asked to be lenient: ignoring a filter could show the wrong patient.
    /// </summary>
    public FhirSearch(HttpRequest request, string type)
    {
        (root, this.type) = (RootOf(request), type);
        var known = Capabilities.Searches[type].Select(search => search.Name).Concat(Controls).ToList();
        parameters = [.. request.Query.SelectMany(all => all.Value, (all, value) => KeyValuePair.Create(all.Key, value ?? ""))];
        parameters.RemoveAll(parameter => parameter.Value.Length == 0);
        if (parameters.Find(parameter => !known.Contains(parameter.Key)).Key is { } unknown
            && !request.Headers["Prefer"].ToString().Contains("handling=lenient", StringComparison.Ordinal))
        {
            throw new InputException($"{type} cannot be searched with '{unknown}'. It takes {string.Join(", ", known)}.");
        }

        parameters.RemoveAll(parameter => !known.Contains(parameter.Key));
        Count = Values("_count").LastOrDefault() is not { } text ? UsualCount
            : int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count is >= 1 and <= MaxCount ? count
            : throw new InputException($"'_count' must be from 1 to {MaxCount}.");
        After = new PageQuery(Values("_cursor").LastOrDefault(), null).After<SearchPosition>();
    }

    public int Count { get; }

    public SearchPosition? After { get; }

    public static string RootOf(HttpRequest request) => UriHelper.BuildAbsolute(request.Scheme, request.Host, request.PathBase, "/fhir");

    public IEnumerable<string> Values(string name) =>
        parameters.Where(parameter => parameter.Key == name).Select(parameter => parameter.Value);

    /// <summary>
    /// A test for a token parameter: <c>code</c>, <c>system|code</c> or <c>system|</c>. It passes all when the parameter is absent.
    /// </summary>
    public Func<IEnumerable<(string? System, string? Code)>, bool> Token(string name)
    {
        var all = Values(name).Select(
            value => Comma().Split(value).Select(token => Bar().Split(token).Select(Unescape).ToArray()).ToList()).ToList();
        return held => all.TrueForAll(any => any.Exists(token => held.Any(coded => token switch
        {
            [var code] => code == coded.Code,
            [var system, var code] => system == coded.System && (code.Length == 0 || code == coded.Code),
            _ => false,
        })));
    }

    public bool Matches(string name, CodeableConcept concept) => Token(name)(concept.Coding.Select(coding => (coding.System, coding.Code)));

    /// <summary>For each time the parameter is given, the ids that it allows: bare, or as references to a Patient here.</summary>
    public List<string[]> Ids(string name) =>
    [
        .. Values(name).Select(value => Comma().Split(value)
            .Select(Unescape)
            .Select(id => id.StartsWith($"{root}/", StringComparison.Ordinal) ? id[(root.Length + 1)..] : id)
            .Select(id => id.StartsWith("Patient/", StringComparison.Ordinal) ? id["Patient/".Length..] : id)
            .ToArray()),
    ];

    /// <summary>The total is given when the whole result is on one page.</summary>
    public Bundle ToBundle(IReadOnlyList<Found> page, SearchPosition? next)
    {
        var bundle = new Bundle
        {
            Id = Guid.NewGuid().ToString(),
            Type = Bundle.BundleType.Searchset,
            Total = After is null && next is null ? page.Count : null,
            Link = [new() { Relation = "self", Url = $"{root}/{type}{new QueryBuilder(parameters)}" }],
            Entry =
            [
                .. page.Select(found => new Bundle.EntryComponent
                {
                    FullUrl = $"{root}/{type}/{found.Resource.Id}",
                    Resource = found.Resource,
                    Search = new() { Mode = Bundle.SearchEntryMode.Match },
                }),
            ],
        };
        if (next is not null)
        {
            var query =
                new QueryBuilder(parameters.Where(parameter => parameter.Key != "_cursor")) { { "_cursor", PageQuery.CursorOf(next) } };
            bundle.Link.Add(new() { Relation = "next", Url = $"{root}/{type}{query}" });
        }

        return bundle;
    }

    private static string Unescape(string text) => Escape().Replace(text, "$1");

    [GeneratedRegex(@"(?<!\\),")]
    private static partial Regex Comma();

    [GeneratedRegex(@"(?<!\\)\|")]
    private static partial Regex Bar();

    [GeneratedRegex(@"\\([,|$\\])")]
    private static partial Regex Escape();
}
