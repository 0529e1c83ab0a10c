using System;
using System.Collections.Generic;

namespace Nsps
{
    /// <summary>How to take back each of the latest edits, together with the fills that followed it.</summary>
    internal sealed class RangeHistory
    {
        private const int MostSteps = 100;
        private readonly LinkedList<Stack<Action>> steps = new LinkedList<Stack<Action>>();

        public void BeginStep()
        {
            steps.AddLast(new Stack<Action>());
            if (steps.Count > MostSteps)
            {
                steps.RemoveFirst();
            }
        }

        public void OnUndo(Action restore)
        {
            if (steps.Count == 0)
            {
                BeginStep();
            }
            steps.Last.Value.Push(restore);
        }

        public bool Undo()
        {
            if (steps.Count == 0)
            {
                return false;
            }
            foreach (Action restore in steps.Last.Value)
            {
                restore();
            }
            steps.RemoveLast();
            return true;
        }
    }
}
