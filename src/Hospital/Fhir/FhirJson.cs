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
            Code = IssueTypeOf(status),
            Diagnostics = context.ProblemDetails.Detail,
        };
        await Of(new OperationOutcome { Issue = [issue] }, status).ExecuteAsync(context.HttpContext);
    }

    private static OperationOutcome.IssueType IssueTypeOf(int status) => status switch
    {
        StatusCodes.Status400BadRequest => OperationOutcome.IssueType.Invalid,
        StatusCodes.Status401Unauthorized => OperationOutcome.IssueType.Login,
        StatusCodes.Status403Forbidden => OperationOutcome.IssueType.Forbidden,
        StatusCodes.Status404NotFound => OperationOutcome.IssueType.NotFound,
        StatusCodes.Status405MethodNotAllowed or StatusCodes.Status406NotAcceptable => OperationOutcome.IssueType.NotSupported,
        StatusCodes.Status429TooManyRequests => OperationOutcome.IssueType.Throttled,
        StatusCodes.Status503ServiceUnavailable => OperationOutcome.IssueType.Transient,
        _ => OperationOutcome.IssueType.Exception,
    };
}
