using System.Text.Json.Serialization;
using BsnCloud.Api.Http;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;

namespace BsnCloud.Api.Subjects;

/// <summary>A new subject, or the fields to change. A list is replaced whole; <see cref="Monitoring"/> is merged.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed class SubjectPatch : Patch
{
    public string? Id { get; set => field = Sent(value); }

    public string? Name { get; set => field = Sent(value); }

    public string? TimeZone { get; set => field = Sent(value); }

    public Guid? Ward { get; set => field = Sent(value); }

    public string? Room { get; set => field = Sent(value); }

    public IReadOnlyList<SubjectIdentifier>? Identifiers { get; set => field = Sent(value); }

    public string? Decoder { get; set => field = Sent(value); }

    public string? Mounting { get; set => field = Sent(value); }

    public IReadOnlyList<NodeSetup>? Nodes { get; set => field = Sent(value); }

    public MonitoringPatch? Monitoring { get; set => field = Sent(value); }

    /// <summary>Whether this would change who the person is, who sees them, or how they are decoded.</summary>
    public bool NeedsAdmin(Subject subject) =>
        (Has(nameof(Id)) && Id != subject.Id)
        || (Has(nameof(Name)) && Name != subject.Name)
        || (Has(nameof(TimeZone)) && TimeZone != subject.TimeZone)
        || (Has(nameof(Ward)) && Ward != subject.WardId)
        || (Has(nameof(Decoder)) && Decoder != subject.Decoder)
        || (Has(nameof(Identifiers)) && !subject.Identifiers.SequenceEqual(Identifiers ?? []));

    public void ApplyTo(Subject subject)
    {
        ApplyPerson(subject);
        ApplySensing(subject);
    }

    private void ApplyPerson(Subject subject)
    {
        if (Has(nameof(Id)))
        {
            subject.Id = SubjectFields.IdOf(Id);
        }

        if (Has(nameof(Name)))
        {
            subject.Name = Field.Text(Name, "name");
        }

        if (Has(nameof(TimeZone)))
        {
            subject.TimeZone = SubjectFields.ZoneOf(TimeZone);
        }

        if (Has(nameof(Ward)))
        {
            subject.WardId = Ward;
        }

        if (Has(nameof(Room)))
        {
            subject.Room = Field.OptionalText(Room, "room", longest: 60);
        }

        if (Has(nameof(Identifiers)))
        {
            subject.Identifiers = SubjectFields.IdentifiersOf(Identifiers ?? []);
        }
    }

    private void ApplySensing(Subject subject)
    {
        if (Has(nameof(Mounting)))
        {
            subject.Mounting = SubjectFields.MountingOf(Mounting ?? "body");
        }

        if (Has(nameof(Nodes)))
        {
            subject.Nodes = SubjectFields.NodesOf(Nodes ?? []);
        }

        if (Has(nameof(Monitoring)))
        {
            subject.Monitoring = Monitoring?.Over(subject.Monitoring) ?? new MonitoringSettings();
        }

        if (Has(nameof(Decoder)))
        {
            var decoder = Field.OneOf(Decoder ?? DecoderName.Default, "decoder", DecoderName.All);
            if (decoder != subject.Decoder)
            {
                // A person's own model belongs to the decoder that it was made for.
                subject.Decoder = decoder;
                subject.ModelVersion = null;
            }
        }
    }
}
