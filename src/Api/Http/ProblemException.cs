using Microsoft.AspNetCore.Http;

namespace BsnCloud.Api.Http;

/// <summary>Ends a request with problem details. For status 400, throw an <see cref="Domain.InputException"/>.</summary>
public sealed class ProblemException(int status, string message) : Exception(message)
{
    public int Status => status;

    /// <summary>Also the answer for what the caller may not see, so that its existence stays hidden.</summary>
    public static ProblemException NotFound(string what) => new(StatusCodes.Status404NotFound, $"There is no such {what}.");

    public static ProblemException Conflict(string message) => new(StatusCodes.Status409Conflict, message);

    public static ProblemException Forbidden(string message) => new(StatusCodes.Status403Forbidden, message);
}
