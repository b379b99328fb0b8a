using BsnCloud.Api.Access;
using BsnCloud.Api.Summaries;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Subjects;
using Hl7.Fhir.Model;

namespace BsnCloud.Hospital.Fhir;

/// <summary>Finds the resources that a caller may see.</summary>
internal sealed class FhirStore(SubjectDirectory directory, StatusStore statuses, ObservationReader observations)
{
    /// <summary>A page ends early, with a link to the next, rather than look through every patient's history.</summary>
    private const int PatientsAPage = 250;

    public async Task<Found?> ReadAsync(Caller caller, string type, string id, CancellationToken cancellation)
    {
        await directory.RefreshAsync(cancellation);
        var subject = Patients.KeyIn(id) is { } key ? directory.Find(key) : null;
        if (subject is null || !caller.Grant.Sees(subject))
        {
            return null;
        }

        if (type == nameof(Observation))
        {
            return await observations.FindAsync(subject, id, ObservationQuery.All, cancellation);
        }

        var all = await PatientOrDevicesAsync(subject, type, cancellation);
        return all.FirstOrDefault(found => found.Id == id);
    }

    public async Task<SearchPage> SearchAsync(Caller caller, FhirSearch search, CancellationToken cancellation)
    {
        // A malformed date is refused also when no patient matches.
        _ = search.Dates(TimeZoneInfo.Utc);
        await directory.RefreshAsync(cancellation);

        var isForObservations = search.Type == nameof(Observation);
        var page = new List<Found>();
        foreach (var (visited, subject) in SubjectsOf(caller, search).Index())
        {
            if (isForObservations && visited == PatientsAPage)
            {
                return new SearchPage(page, SearchPosition.BeforeAllOf(subject.Key));
            }

            var candidates = isForObservations
                ? await ObservationsAsync(subject, search, cancellation)
                : await PatientOrDevicesAsync(subject, search.Type, cancellation);
            page.AddRange(Matching(candidates, search));
            if (page.Count > search.Count)
            {
                var full = page[..search.Count];
                return new SearchPage(full, SearchPosition.At(full[^1]));
            }
        }

        return new SearchPage(page, Next: null);
    }

    private static IEnumerable<Found> Matching(IEnumerable<Found> candidates, FhirSearch search)
    {
        var ids = search.Token("_id");
        var identifiers = search.Token("identifier");
        return candidates
            .Where(found => ids.PassesId(found.Id) && identifiers.Passes(found.Identifiers))
            .Where(found => search.After is null || search.After.IsBefore(found));
    }

    /// <summary>Where a subject's Observations go on: at the cursor, if the page before ended among theirs.</summary>
    private static MeasuredTime ResumeAt(Subject subject, SearchPosition? after)
    {
        if (after is null || after.SubjectKey != subject.Key)
        {
            return MeasuredTime.Zero;
        }

        return new MeasuredTime(Math.Min(after.TimeMs, FrameRules.MaxStart.UnixMs));
    }

    /// <summary>The subjects who can have a match, by key.</summary>
    private IEnumerable<Subject> SubjectsOf(Caller caller, FhirSearch search)
    {
        var subjects = directory.All.Where(caller.Grant.Sees);
        if (search.After is { } after)
        {
            subjects = subjects.Where(subject => subject.Key >= after.SubjectKey);
        }

        if (search.Type == nameof(Observation) && search.NamedIds() is { } named)
        {
            var keys = named.ConvertAll(Patients.KeyIn);
            subjects = subjects.Where(subject => keys.Contains(subject.Key));
        }

        var references = search.Ids("patient").Concat(search.Ids("subject")).ToList();
        var identifiers = search.Token(search.Type == nameof(Patient) ? "identifier" : "patient.identifier");
        return subjects
            .Where(subject => references.TrueForAll(ids => ids.Contains(subject.Id) || ids.Contains(Patients.IdOf(subject))))
            .Where(subject => identifiers.Passes(Patients.IdentifiersOf(subject)))
            .OrderBy(subject => subject.Key);
    }

    private async Task<IEnumerable<Found>> ObservationsAsync(Subject subject, FhirSearch search, CancellationToken cancellation)
    {
        var codes = search.Token("code");
        var wantsCategory = search.Token("category").Passes(FhirCodes.Category);
        var dates = search.Dates(LocalDay.ZoneOf(subject));
        var query = new ObservationQuery(ResumeAt(subject, search.After), dates, code => wantsCategory && codes.Passes(code));
        if (search.NamedIds() is not { } ids)
        {
            // Those at the cursor's own moment may have been shown already, and one more tells whether a page follows.
            var count = search.Count + ObservationReader.MostAtOneMoment + 1;
            return await observations.ReadAsync(subject, query, count, cancellation);
        }

        var named = new List<Found>();
        foreach (var id in ids.Where(id => Patients.KeyIn(id) == subject.Key))
        {
            if (await observations.FindAsync(subject, id, query, cancellation) is { } found)
            {
                named.Add(found);
            }
        }

        return Found.InOrder(named);
    }

    private async Task<IEnumerable<Found>> PatientOrDevicesAsync(Subject subject, string type, CancellationToken cancellation)
    {
        if (type == nameof(Patient))
        {
            return [new Found(subject, MeasuredTime.Zero, Patients.Of(subject))];
        }

        var status = await statuses.ReadAsync(subject.Key, cancellation);
        return Patients.DevicesOf(subject, status).Select(device => new Found(subject, MeasuredTime.Zero, device));
    }
}
