-- The smallest bot: any legal action.

function chooseAction(me, state)
  local actions = state:getLegalActions(me.index)
  return actions[math.random(#actions)]
end
