using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Subjects;
using Hl7.Fhir.Model;

namespace BsnCloud.Hospital.Fhir;

/// <summary>A subject as a Patient, and their nodes as Devices. Every other id starts with the Patient's and a full stop.</summary>
internal static class Patients
{
    /// <summary>From the store's key, because the caller's id can change and may hold what a FHIR id may not.</summary>
    public static string IdOf(Subject subject) =>
        FormattableString.Invariant($"{subject.OrganizationId.ToString("N")[^8..]}-{subject.Key}");

    /// <summary>The key in the id of any resource; null when it has none.</summary>
    public static int? KeyIn(string id) =>
        id.Split('.')[0].Split('-') is [_, var key] && int.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    public static ResourceReference ReferenceTo(Subject subject) => new($"Patient/{IdOf(subject)}");

    public static IEnumerable<(string? System, string? Code)> IdentifiersOf(Subject subject) =>
        subject.Identifiers.Select(own => ((string?)own.System, (string?)own.Value)).Append((FhirCodes.SubjectSystem, subject.Id));

    public static Patient Of(Subject subject) => new()
    {
        Id = IdOf(subject),
        Meta = new Meta { LastUpdated = subject.UpdatedAt },
        Identifier = [.. IdentifiersOf(subject).Select(identifier => new Identifier(identifier.System!, identifier.Code!))],
        Active = subject.DischargedAt is null,
        Name = [new HumanName { Text = subject.Name }],
    };

    /// <summary>The nodes that are set up or have sent, by id. A sensor that moves to another person is another Device.</summary>
    public static IEnumerable<Device> DevicesOf(Subject subject, SubjectStatus? status)
    {
        var layout = new BodyLayout(subject.Mounting, subject.Nodes);
        return subject.Nodes.Select(setup => setup.Node).Union(status?.Nodes.Select(node => node.Node) ?? []).Select(node => new Device
        {
            Id = $"{IdOf(subject)}.{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(node)), 0, 8)}",
            Identifier = [new Identifier(FhirCodes.NodeSystem, node)],
            Status = subject.DischargedAt is null ? Device.FHIRDeviceStatus.Active : Device.FHIRDeviceStatus.Inactive,
            DeviceName = [new Device.DeviceNameComponent { Name = node, Type = DeviceNameType.UserFriendlyName }],
            Type = FhirCodes.Concept("worn_accelerometer"),
            Property = layout.PlacementOf(node) is { } placement
                ? [new Device.PropertyComponent { Type = FhirCodes.Concept("placement"), ValueCode = [FhirCodes.Concept(placement)] }]
                : [],
            Patient = ReferenceTo(subject),
        }).OrderBy(device => device.Id, StringComparer.Ordinal);
    }
}
