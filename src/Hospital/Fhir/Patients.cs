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
    public static int? KeyIn(string id)
    {
        var patientId = id.Split('.')[0];
        if (patientId.Split('-') is not [_, var text])
        {
            return null;
        }

        return int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var key) ? key : null;
    }

    public static ResourceReference ReferenceTo(Subject subject) => new($"Patient/{IdOf(subject)}");

    /// <summary>The hospital's own, and then the subject's id. They are made only when they are read.</summary>
    public static IEnumerable<Identifier> IdentifiersOf(Subject subject)
    {
        foreach (var own in subject.Identifiers)
        {
            yield return new Identifier(own.System, own.Value);
        }

        yield return new Identifier(FhirCodes.SubjectSystem, subject.Id);
    }

    public static Patient Of(Subject subject) => new()
    {
        Id = IdOf(subject),
        Meta = new Meta { LastUpdated = subject.UpdatedAt },
        Identifier = [.. IdentifiersOf(subject)],
        Active = subject.DischargedAt is null,
        Name = [new HumanName { Text = subject.Name }],
    };

    /// <summary>The nodes that are set up or have sent, by id. A sensor that moves to another person is another Device.</summary>
    public static IEnumerable<Device> DevicesOf(Subject subject, SubjectStatus? status)
    {
        var layout = new BodyLayout(subject.Mounting, subject.Nodes);
        var setUp = subject.Nodes.Select(setup => setup.Node);
        var heard = status?.Nodes.Select(node => node.Node) ?? [];
        var devices = setUp.Union(heard).Select(node => DeviceOf(subject, node, layout.PlacementOf(node)));
        return devices.OrderBy(device => device.Id, StringComparer.Ordinal);
    }

    private static Device DeviceOf(Subject subject, string node, string? placement)
    {
        // A node's name may hold what a FHIR id may not.
        var nodeHash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(node)), 0, 8);
        var device = new Device
        {
            Id = $"{IdOf(subject)}.{nodeHash}",
            Identifier = [new Identifier(FhirCodes.NodeSystem, node)],
            Status = subject.DischargedAt is null ? Device.FHIRDeviceStatus.Active : Device.FHIRDeviceStatus.Inactive,
            DeviceName = [new Device.DeviceNameComponent { Name = node, Type = DeviceNameType.UserFriendlyName }],
            Type = FhirCodes.Concept("worn_accelerometer"),
            Patient = ReferenceTo(subject),
        };
        if (placement is not null)
        {
            device.Property.Add(new() { Type = FhirCodes.Concept("placement"), ValueCode = [FhirCodes.Concept(placement)] });
        }

        return device;
    }
}
