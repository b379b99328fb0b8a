using BsnCloud.Api.Http;
using Hl7.Fhir.Model;
using Microsoft.AspNetCore.Http.Extensions;

namespace BsnCloud.Hospital.Fhir;

/// <param name="Next">Null on the last page.</param>
internal sealed record SearchPage(IReadOnlyList<Found> Items, SearchPosition? Next)
{
    public Bundle ToBundle(FhirSearch search)
    {
        var url = $"{search.Root}/{search.Type}";
        var isWholeResult = search.After is null && Next is null;
        var bundle = new Bundle
        {
            Id = Guid.NewGuid().ToString(),
            Type = Bundle.BundleType.Searchset,
            Total = isWholeResult ? Items.Count : null,
            Link = [new() { Relation = "self", Url = $"{url}{new QueryBuilder(search.Parameters)}" }],
            Entry = [.. Items.Select(found => EntryOf(found, url))],
        };
        if (Next is not null)
        {
            var withoutCursor = search.Parameters.Where(parameter => parameter.Key != FhirSearch.Cursor);
            var query = new QueryBuilder(withoutCursor) { { FhirSearch.Cursor, PageQuery.CursorOf(Next) } };
            bundle.Link.Add(new() { Relation = "next", Url = $"{url}{query}" });
        }

        return bundle;
    }

    private static Bundle.EntryComponent EntryOf(Found found, string typeUrl) => new()
    {
        FullUrl = $"{typeUrl}/{found.Id}",
        Resource = found.Resource,
        Search = new() { Mode = Bundle.SearchEntryMode.Match },
    };
}
