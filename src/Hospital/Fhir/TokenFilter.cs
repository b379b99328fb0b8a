using Hl7.Fhir.Model;

namespace BsnCloud.Hospital.Fhir;

/// <summary>A token parameter: <c>code</c>, <c>system|code</c> or <c>system|</c>. It passes all when the parameter is absent.</summary>
/// <param name="values">One for each time that the parameter is given.</param>
internal sealed class TokenFilter(IEnumerable<string> values)
{
    /// <summary>Each of these must be met, by any one of its tokens.</summary>
    private readonly List<Token[]> conditions = [.. values.Select(TokensIn)];

    public bool PassesId(string id) => Passes(token => token.Matches(system: null, id));

    public bool Passes(IEnumerable<Identifier> identifiers) =>
        Passes(token => identifiers.Any(identifier => token.Matches(identifier.System, identifier.Value)));

    public bool Passes(CodeableConcept concept) => Passes(token => concept.Coding.Any(coding => token.Matches(coding.System, coding.Code)));

    private static Token[] TokensIn(string value) =>
        Array.ConvertAll(SearchValue.AlternativesIn(value), token => new Token(SearchValue.PartsOf(token)));

    private bool Passes(Func<Token, bool> isHeld) => conditions.TrueForAll(tokens => tokens.Any(isHeld));

    private sealed class Token(string[] parts)
    {
        public bool Matches(string? system, string? code) => parts switch
        {
            [var wantedCode] => wantedCode == code,
            [var wantedSystem, ""] => wantedSystem == system,
            [var wantedSystem, var wantedCode] => wantedSystem == system && wantedCode == code,
            _ => false,
        };
    }
}
