using TableCheck.Diagnostics;

namespace TableCheck.Tool;

/// <summary>Ends a command that cannot start or go on. The user sees the code and the message.</summary>
internal sealed class RefusalException(Rule rule, string message) : Exception(message)
{
    public Rule Rule => rule;
}
