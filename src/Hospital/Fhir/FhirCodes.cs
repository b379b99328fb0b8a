using BsnCloud.Domain.Postures;
using Hl7.Fhir.Model;

namespace BsnCloud.Hospital.Fhir;

/// <summary>Each concept has the product's own code, and before it the standard one where one is known.</summary>
internal static class FhirCodes
{
    public const string SubjectSystem = "urn:bsncloud:subject";
    public const string NodeSystem = "urn:bsncloud:node";
    public const string ObservationSystem = "urn:bsncloud:observation";
    public const string Ucum = "http://unitsofmeasure.org";

    private const string Own = "urn:bsncloud:code";
    private const string Loinc = "http://loinc.org";
    private const string Snomed = "http://snomed.info/sct";

    public static CodeableConcept Category => new("http://terminology.hl7.org/CodeSystem/observation-category", "activity");

    public static CodeableConcept BodyPosition => Concept("body_position", Loinc, "8361-8");

    public static CodeableConcept Activity => Concept("activity");

    public static CodeableConcept DailySteps => Concept("daily_steps", Loinc, "41950-7", "55423-8");

    public static CodeableConcept Fall => Concept("fall", Snomed, "1912002");

    public static CodeableConcept OfPosture(string posture) => Concept(posture, Snomed, SnomedCodesOf(posture));

    public static CodeableConcept Concept(string own, string? system = null, params string[] codes) => new()
    {
        Coding = [.. codes.Select(code => new Coding(system, code)), new Coding(Own, own)],
        Text = own.Replace('_', ' '),
    };

    private static string[] SnomedCodesOf(string posture) => posture switch
    {
        Posture.Sitting => ["33586001"],
        Posture.Standing => ["10904000"],
        Posture.Supine => ["40199007"],
        Posture.Prone => ["1240000"],
        Posture.LyingLeft => ["102536004"],
        Posture.LyingRight => ["102535000"],
        Posture.Lying => ["102538003"],
        Posture.Walking => ["129006008"],
        Posture.Running => ["418060005"],
        Posture.StairsUp => ["129016000"],
        _ => [],
    };
}
