-- The smallest bot: any legal move for each piece, and a bomb now and then.

function chooseAction(me, state)
  local answer = {}
  for piece = 0, 4 do
    local actions = state:getLegalActions(piece)
    answer[#answer + 1] = actions[math.random(#actions)]
  end
  for _ = 1, 3 do answer[#answer + 1] = math.random() < 0.1 end
  return answer
end
