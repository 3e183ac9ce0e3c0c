namespace TableCheck.Tool;

/// <summary>Ends a command that cannot start or go on. The user sees the code and the message.</summary>
internal sealed class RefusalException(string code, string message) : Exception(message)
{
    public string Code => code;
}
