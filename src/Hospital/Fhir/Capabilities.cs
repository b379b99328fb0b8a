using Hl7.Fhir.Model;
using static Hl7.Fhir.Model.CapabilityStatement;

namespace BsnCloud.Hospital.Fhir;

internal sealed record SearchName(string Name, SearchParamType Type, string Description);

/// <summary>The searches that exist. Requests are checked against the table that the CapabilityStatement is made of.</summary>
internal static class Capabilities
{
    private static readonly SearchName Id = new("_id", SearchParamType.Token, "The resource's id.");
    private static readonly SearchName Owner = new("patient", SearchParamType.Reference, "A Patient's id, or the subject's id.");
    private static readonly SearchName OwnerIdentifier =
        new("patient.identifier", SearchParamType.Token, "One of the Patient's identifiers.");

    public static IReadOnlyDictionary<string, SearchName[]> Searches { get; } = new Dictionary<string, SearchName[]>
    {
        [nameof(Patient)] =
        [
            Id,
            new("identifier", SearchParamType.Token, $"One of the hospital's, or the subject's id in {FhirCodes.SubjectSystem}."),
        ],
        [nameof(Device)] =
        [
            Id,
            Owner,
            OwnerIdentifier,
            new("identifier", SearchParamType.Token, $"The node's id in {FhirCodes.NodeSystem}."),
        ],
        [nameof(Observation)] =
        [
            Id,
            Owner,
            Owner with { Name = "subject" },
            OwnerIdentifier,
            new("identifier", SearchParamType.Token, $"The resource's id in {FhirCodes.ObservationSystem}."),
            new("code", SearchParamType.Token, "Body position, activity, daily steps or fall."),
            new("category", SearchParamType.Token, "Every Observation has the category activity."),
            new("date", SearchParamType.Date, "With any prefix but ap. A value without an offset is in the patient's time zone."),
        ],
    };

    public static CapabilityStatement Of(string root) => new()
    {
        Name = "BsnCloud",
        Status = PublicationStatus.Active,
        Date = "2026-12-21",
        Kind = CapabilityStatementKind.Instance,
        Software = new SoftwareComponent { Name = "BsnCloud", Version = typeof(Capabilities).Assembly.GetName().Version!.ToString(3) },
        Implementation =
            new ImplementationComponent { Description = "Postures, steps and falls from body-worn sensors. Read-only.", Url = root },
        FhirVersion = FHIRVersion.N4_0_1,
        Format = [FhirJson.MediaType],
        Rest =
        [
            new RestComponent
            {
                Mode = RestfulCapabilityMode.Server,
                Documentation = "Search with GET. Results come by patient, then oldest first. "
                    + $"_count is 1 to {FhirSearch.MaxCount}, by default {FhirSearch.UsualCount}. patient.identifier is the only chain.",
                Security = new SecurityComponent { Description = "Send a key, or the hospital's access token, as Authorization: Bearer." },
                Resource = [.. Searches.Select(search => ResourceOf(search.Key, search.Value))],
            },
        ],
    };

    private static ResourceComponent ResourceOf(string type, SearchName[] searches) => new()
    {
        Type = type,
        Interaction = [new() { Code = TypeRestfulInteraction.Read }, new() { Code = TypeRestfulInteraction.SearchType }],
        Versioning = ResourceVersionPolicy.NoVersion,

        // A chain is not a search parameter of its own.
        SearchParam = [.. searches.Where(search => search != OwnerIdentifier).Select(ParameterOf)],
    };

    private static CapabilityStatement.SearchParamComponent ParameterOf(SearchName search) =>
        new() { Name = search.Name, Type = search.Type, Documentation = search.Description };
}
