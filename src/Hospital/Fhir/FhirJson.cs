using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;
using Microsoft.AspNetCore.Http;

namespace BsnCloud.Hospital.Fhir;

/// <summary>Writes resources, and turns every problem under <c>/fhir</c> into an OperationOutcome.</summary>
internal sealed class FhirJson : IProblemDetailsWriter
{
    public const string MediaType = "application/fhir+json";

    public static IResult Of(Resource resource, int? status = null) =>
        TypedResults.Text(FhirJsonSerializer.Default.SerializeToBytes(resource), $"{MediaType}; charset=utf-8", status);

    public bool CanWrite(ProblemDetailsContext context) => context.HttpContext.Request.Path.StartsWithSegments("/fhir");

    public async ValueTask WriteAsync(ProblemDetailsContext context)
    {
        var status = context.HttpContext.Response.StatusCode;
        var issue = new OperationOutcome.IssueComponent
        {
            Severity = OperationOutcome.IssueSeverity.Error,
            Code = status switch
            {
                400 => OperationOutcome.IssueType.Invalid,
                401 => OperationOutcome.IssueType.Login,
                403 => OperationOutcome.IssueType.Forbidden,
                404 => OperationOutcome.IssueType.NotFound,
                405 or 406 => OperationOutcome.IssueType.NotSupported,
                429 => OperationOutcome.IssueType.Throttled,
                503 => OperationOutcome.IssueType.Transient,
                _ => OperationOutcome.IssueType.Exception,
            },
            Diagnostics = context.ProblemDetails.Detail,
        };
        await Of(new OperationOutcome { Issue = [issue] }, status).ExecuteAsync(context.HttpContext);
    }
}
