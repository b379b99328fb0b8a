namespace BsnCloud.Domain;

/// <summary>Something that the user gave or set up is wrong. The message is one line that names the cause, fit to show as it is.</summary>
public class InputException(string message, Exception? cause = null) : Exception(message, cause);
