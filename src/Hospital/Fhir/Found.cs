using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using Hl7.Fhir.Model;

namespace BsnCloud.Hospital.Fhir;

/// <summary>A resource with its place among a subject's: by time, then by id.</summary>
/// <param name="Time">An Observation's start, and zero for anything else.</param>
internal sealed record Found(Subject Subject, MeasuredTime Time, Resource Resource)
{
    public string Id => Resource.Id ?? throw new InvalidOperationException("Every resource is made with an id.");

    public IEnumerable<Identifier> Identifiers => ((IIdentifiable<List<Identifier>>)Resource).Identifier;

    public static IEnumerable<Found> InOrder(IEnumerable<Found> all) =>
        all.OrderBy(found => found.Time).ThenBy(found => found.Id, StringComparer.Ordinal);
}
