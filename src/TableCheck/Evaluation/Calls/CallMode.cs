namespace TableCheck.Evaluation.Calls;

/// <summary>How a method is called.</summary>
[Flags]
internal enum CallMode
{
    Direct = 0,

    /// <summary>The receiver's type picks the method.</summary>
    Virtual = 1,

    /// <summary>A library method is calling the user's code, perhaps many times.</summary>
    Callback = 2,
}
